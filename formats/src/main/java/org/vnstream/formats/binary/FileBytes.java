package org.vnstream.formats.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** The bytes of a file, at any offset. Each length is checked against the file and the heap before it is allocated. */
public final class FileBytes implements AutoCloseable {
    private final FileChannel channel;
    private final long size;

    public FileBytes(Path path) {
        try {
            size = Files.size(path);
            channel = FileChannel.open(path);
        } catch (IOException e) {
            throw new FileFault("cannot open it (" + e + ")", e);
        }
    }

    public long size() {
        return size;
    }

    /** Fails unless the file has these bytes. */
    public void require(long position, long length) {
        if (position < 0 || length < 0) {
            throw new FileFault("a record has a negative offset or length");
        }
        if (length > size - position) {
            throw new FileFault("the file is cut off: it ends at byte " + size + ", and a record of " + length
                    + " bytes is due at " + position);
        }
    }

    public byte[] read(long position, long length) {
        require(position, length);
        ByteBuffer into = ByteBuffer.allocate(PageBudget.forRecord(length));
        try {
            while (into.position() < length) {
                // The JDK reads through a native buffer as large as the request, and keeps that.
                into.limit((int) Math.min(length, into.position() + (1L << 20)));
                if (channel.read(into, position + into.position()) < 0) {
                    throw new FileFault("the file was cut off while it was read");
                }
            }
        } catch (IOException e) {
            throw new FileFault("cannot read it (" + e.getMessage() + ")", e);
        }
        return into.array();
    }

    /** As many of the bytes as the file has, which must be one at least. */
    public byte[] upTo(long position, long length) {
        return read(position, Math.max(1, Math.min(length, size - position)));
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new FileFault("cannot close it (" + e.getMessage() + ")", e);
        }
    }
}
