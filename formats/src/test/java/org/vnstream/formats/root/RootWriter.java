package org.vnstream.formats.root;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.XXHashFactory;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Writes the records and directories of a ROOT file, as much of them as a reader needs. */
public final class RootWriter implements AutoCloseable {
    private static final int BEGIN = 100;
    private static final int DIRECTORY_BYTES = 42;

    /** A compression, and ROOT's two letters for it. */
    public enum Packing {
        NONE(""),
        ZLIB("ZL"),
        LZMA("XZ"),
        LZ4("L4"),
        ZSTD("ZS");

        private final String letters;

        Packing(String letters) {
            this.letters = letters;
        }
    }

    private record Directory(long key, long record, List<byte[]> keys) {}

    /** Where a record went, and its key. */
    record Written(long position, int bytes, byte[] key) {}

    private final FileChannel channel;
    private final Packing packing;
    private final boolean wide;
    private final Map<String, Directory> directories = new LinkedHashMap<>();
    private final int nameBytes;
    private long end = BEGIN;
    private int cycle;

    /** A wide file has 64-bit offsets, and a hole that puts its records beyond 4 GB. */
    public RootWriter(Path path, Packing packing, boolean wide) throws IOException {
        Files.deleteIfExists(path);
        channel = FileChannel.open(
                path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SPARSE);
        this.packing = packing;
        this.wide = wide;
        nameBytes = write("TFile", "file", 0, new byte[0], new byte[DIRECTORY_BYTES], Packing.NONE).key.length;
        directories.put("", new Directory(BEGIN, (long) BEGIN + nameBytes, new ArrayList<>()));
        end += wide ? 1L << 32 : 0;
        writeHeader(0);
    }

    /** A tree, whose directories are made as needed. Its baskets hold so many entries. */
    public TreeWriter tree(String path, int basketEntries) {
        return new TreeWriter(this, path, basketEntries);
    }

    private Directory directoryOf(String path) {
        String folder = path.substring(0, Math.max(0, path.lastIndexOf('/')));
        if (!directories.containsKey(folder)) {
            Directory parent = directoryOf(folder);
            Written written =
                    write("TDirectory", own(folder), parent.key, new byte[0], new byte[DIRECTORY_BYTES], Packing.NONE);
            parent.keys.add(written.key);
            directories.put(
                    folder, new Directory(written.position, written.position + written.key.length, new ArrayList<>()));
        }
        return directories.get(folder);
    }

    static String own(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    void writeTree(String path, byte[] content) {
        Directory directory = directoryOf(path);
        cycle++;
        // ROOT lists the newest cycle first, which a reader must not rely on.
        directory.keys.add(write("TTree", own(path), directory.key, new byte[0], content, packing).key);
    }

    Written writeBasket(String branch, byte[] header, byte[] content) {
        return write("TBasket", branch, BEGIN, header, content, packing);
    }

    /** A key without sizes or a place, before so many more bytes of header. */
    byte[] key(String type, String name, int more) {
        return key(type, name, 0, more, 0, 0);
    }

    private byte[] key(String type, String name, long parent, int more, int size, int stored) {
        int length = (wide ? 34 : 26) + 3 + type.length() + name.length() + more;
        return new Out(0)
                .ints((long) length + stored)
                .number(wide ? 1004 : 4, 2)
                .ints(size, 0)
                .number(length, 2)
                .number(cycle, 2)
                .number(end, wide ? 8 : 4)
                .number(parent, wide ? 8 : 4)
                .strings(type, name, "")
                .toBytes();
    }

    private Written write(String type, String name, long parent, byte[] header, byte[] content, Packing how) {
        byte[] stored = how == Packing.NONE ? content : packed(content);
        byte[] key = key(type, name, parent, header.length, content.length, stored.length);
        byte[] record = new Out(0).bytes(key).bytes(header).bytes(stored).toBytes();
        put(end, record);
        end += record.length;
        return new Written(end - record.length, record.length, key);
    }

    /** In two blocks, as ROOT does with what is over 16 MB. What does not shrink is stored as it is. */
    private byte[] packed(byte[] content) {
        Out out = new Out(0);
        int half = content.length / 2;
        for (byte[] part : List.of(Arrays.copyOf(content, half), Arrays.copyOfRange(content, half, content.length))) {
            byte[] block = compress(part);
            out.bytes(packing.letters.getBytes(StandardCharsets.ISO_8859_1)).zeros(1);
            out.number(Integer.reverseBytes(block.length) >> 8, 3)
                    .number(Integer.reverseBytes(part.length) >> 8, 3)
                    .bytes(block);
        }
        return out.size() < content.length ? out.toBytes() : content;
    }

    private byte[] compress(byte[] part) {
        if (packing == Packing.ZSTD) {
            return Zstd.compress(part, 1);
        }
        if (packing == Packing.LZ4) {
            byte[] block = LZ4Factory.safeInstance().fastCompressor().compress(part);
            return new Out(0)
                    .number(XXHashFactory.safeInstance().hash64().hash(block, 0, block.length, 0), 8)
                    .bytes(block)
                    .toBytes();
        }
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(1);
        try (OutputStream out = packing == Packing.ZLIB
                ? new DeflaterOutputStream(block, deflater, 1 << 14)
                : new XZOutputStream(block, new LZMA2Options(0))) {
            out.write(part);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return block.toByteArray();
    }

    private void put(long position, byte[] bytes) {
        try {
            for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
                channel.write(rest, position + rest.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void writeHeader(long free) {
        int size = wide ? 8 : 4;
        put(
                0,
                new Out(0)
                        .bytes("root".getBytes(StandardCharsets.ISO_8859_1))
                        .ints(wide ? 1_063_000 : 63_000, BEGIN)
                        .number(end, size)
                        .number(free, size)
                        .ints(0, 0, nameBytes)
                        .zeros(5 + size + 4)
                        .toBytes());
    }

    /** Stops as a program that crashed would. */
    public void abandon() throws IOException {
        channel.close();
    }

    @Override
    public void close() throws IOException {
        if (!channel.isOpen()) {
            return;
        }
        for (Directory directory : directories.values()) {
            Out list = new Out(0).ints(directory.keys.size());
            directory.keys.forEach(list::bytes);
            Written keys = write("TFile", "keys", directory.key, new byte[0], list.toBytes(), Packing.NONE);
            put(
                    directory.record,
                    new Out(0)
                            .number(wide ? 1005 : 5, 2)
                            .ints(0, 0, keys.bytes)
                            .zeros(wide ? 20 : 12)
                            .number(keys.position, wide ? 8 : 4)
                            .toBytes());
        }
        writeHeader(end);
        channel.close();
    }
}
