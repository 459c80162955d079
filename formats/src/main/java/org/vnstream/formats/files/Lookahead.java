package org.vnstream.formats.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose first bytes can be looked at. Unlike a {@code BufferedInputStream} it hands over every byte that came
 * before a fault, and only then the fault.
 */
final class Lookahead extends InputStream {
    private final InputStream stream;
    private final byte[] head;
    private int position;
    private @Nullable IOException fault;

    Lookahead(InputStream stream, int size) {
        this.stream = stream;
        byte[] bytes = new byte[size];
        int length = 0;
        try {
            for (int count = 0; count >= 0 && length < size; length += Math.max(count, 0)) {
                count = stream.read(bytes, length, size - length);
            }
        } catch (IOException e) {
            fault = e;
        }
        head = Arrays.copyOf(bytes, length);
    }

    byte[] head() {
        return head;
    }

    /** What stopped the head short, if not the end of the stream. */
    @Nullable
    IOException fault() {
        return fault;
    }

    boolean startsWith(int... magic) {
        for (int i = 0; i < magic.length; i++) {
            if (i >= head.length || (head[i] & 0xff) != magic[i]) {
                return false;
            }
        }
        return true;
    }

    /** Passes over a byte-order mark. */
    Lookahead from(int offset) {
        position = offset;
        return this;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (position < head.length) {
            int count = Math.min(length, head.length - position);
            System.arraycopy(head, position, into, offset, count);
            position += count;
            return count;
        }
        if (fault != null) {
            throw fault;
        }
        return stream.read(into, offset, length);
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
