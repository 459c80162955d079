package org.vnstream.formats.root;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The bytes of a file, and the records in it. */
final class Storage implements AutoCloseable {
    /** ROOT's own limit on a record is 1 GiB. */
    private static final long MAX_RECORD =
            Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);

    private final FileChannel channel;
    private final long size;

    Storage(Path path) {
        try {
            size = Files.size(path);
            channel = FileChannel.open(path);
        } catch (IOException e) {
            throw new RootException("cannot open it (" + e + ")", e);
        }
    }

    long size() {
        return size;
    }

    byte[] read(long position, long length) {
        if (position < 0 || length < 0) {
            throw new RootException("a record has a negative offset or length");
        }
        if (length > size - position) {
            throw new RootException("the file is cut off: it ends at byte " + size + ", and a record of " + length
                    + " bytes is due at " + position);
        }
        ByteBuffer into = ByteBuffer.allocate(withinLimit(length));
        try {
            while (into.hasRemaining()) {
                if (channel.read(into, position + into.position()) < 0) {
                    throw new RootException("the file was cut off while it was read");
                }
            }
        } catch (IOException e) {
            throw new RootException("cannot read it (" + e.getMessage() + ")", e);
        }
        return into.array();
    }

    /** As many of the bytes as the file has. */
    Bytes upTo(long position, int length) {
        return new Bytes(read(position, Math.max(1, Math.min(length, size - position))));
    }

    /** The key that stands at a place. */
    Key key(long position) {
        Bytes start = upTo(position, 16);
        start.skip(14);
        return Key.read(upTo(position, start.int16()));
    }

    byte[] content(Key key) {
        return content(key, read(key.position(), key.bytes()));
    }

    /** What follows the key in a record, decompressed. */
    static byte[] content(Key key, byte[] record) {
        if (key.length() < 0 || key.length() > record.length || key.size() < 0) {
            throw new RootException("a key does not fit its record");
        }
        return key.size() <= record.length - key.length()
                ? Arrays.copyOfRange(record, key.length(), key.length() + key.size())
                : Compression.expand(record, key.length(), withinLimit(key.size()));
    }

    private static int withinLimit(long length) {
        if (length > MAX_RECORD) {
            throw new RootException("a record claims " + (length >> 20) + " MB, over the limit of " + (MAX_RECORD >> 20)
                    + " MB: a quarter of the heap, and 1 GB at most");
        }
        return (int) length;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new RootException("cannot close it (" + e.getMessage() + ")", e);
        }
    }
}
