package org.vnstream.formats.binary;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.XXHashFactory;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SingleXZInputStream;

/** Undoes ROOT's compression: blocks of up to 16 MB, each after two letters for its algorithm and its two sizes. */
public final class Compression {
    private static final int HEADER = 9;
    private static final int LZ4_CHECKSUM = 8;

    /** The dictionary of LZMA's highest level is 64 MB. */
    private static final int XZ_MEMORY_KIB =
            (int) Math.min(66 << 10, Runtime.getRuntime().maxMemory() >> 11);

    private Compression() {}

    /** The content of the blocks between two offsets. Its size is checked against theirs before it is allocated. */
    public static byte[] expand(byte[] packed, int from, int to, int size) {
        long declared = 0;
        int at = from;
        for (; at + HEADER <= to && declared < size; at += HEADER + size(packed, at + 3)) {
            declared += size(packed, at + 6);
        }
        if (declared != size || at > to) {
            throw new FileFault("the sizes of a record's compressed blocks do not add up");
        }
        byte[] plain = new byte[size];
        at = from;
        for (int done = 0; done < size; at += HEADER + size(packed, at + 3)) {
            int expected = size(packed, at + 6);
            try {
                if (block(packed, at, plain, done, expected) != expected) {
                    throw new FileFault("a compressed block is corrupt");
                }
            } catch (IOException | DataFormatException | ZstdException | LZ4Exception e) {
                throw new FileFault("a compressed block is corrupt (" + e.getMessage() + ")", e);
            }
            done += expected;
        }
        return plain;
    }

    private static int size(byte[] bytes, int at) {
        return (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << 8 | (bytes[at + 2] & 0xff) << 16;
    }

    /** Returns the bytes that the block gave, or -1 if it fails its check. */
    private static long block(byte[] packed, int header, byte[] plain, int to, int size)
            throws IOException, DataFormatException {
        int from = header + HEADER;
        int length = size(packed, header + 3);
        String algorithm = new String(packed, header, 2, StandardCharsets.ISO_8859_1);
        switch (algorithm) {
            case "ZL", "CS" -> {
                Inflater inflater = new Inflater(algorithm.equals("CS"));
                try {
                    inflater.setInput(packed, from, length);
                    int count = inflater.inflate(plain, to, size);
                    return inflater.inflate(new byte[1]) == 0 && inflater.finished() ? count : -1;
                } finally {
                    inflater.end();
                }
            }
            case "XZ" -> {
                try (InputStream xz = new SingleXZInputStream(
                        new ByteArrayInputStream(packed, from, length), XZ_MEMORY_KIB, BasicArrayCache.getInstance())) {
                    int count = xz.readNBytes(plain, to, size);
                    return xz.read() < 0 ? count : -1;
                }
            }
            case "ZS" -> {
                return Zstd.decompressByteArray(plain, to, size, packed, from, length);
            }
            case "L4" -> {
                int data = from + LZ4_CHECKSUM;
                int rest = length - LZ4_CHECKSUM;
                boolean sound = rest > 0
                        && XXHashFactory.fastestInstance().hash64().hash(packed, data, rest, 0)
                                == ByteBuffer.wrap(packed).getLong(from);
                return sound
                        ? LZ4Factory.fastestInstance()
                                .safeDecompressor()
                                .decompress(packed, data, rest, plain, to, size)
                        : -1;
            }
            default -> throw new FileFault("a block is in none of zlib, LZMA, LZ4 and ZSTD");
        }
    }
}
