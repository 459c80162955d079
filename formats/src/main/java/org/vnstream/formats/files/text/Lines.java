package org.vnstream.formats.files.text;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;

/**
 * The lines of a stream that are not blank, one at a time, as a range of a reused buffer. LF, CRLF and CR all end a
 * line. The stream is not closed here.
 */
public final class Lines {
    /** Longest line, in bytes. */
    public static final int MAX_LENGTH = 1 << 20;

    /** Reads eight bytes at once. The buffer has that many to spare after its content. */
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static final long ONES = 0x0101010101010101L;
    static final long HIGH_BITS = 0x8080808080808080L;

    private final String name;
    private final InputStream stream;
    private byte[] bytes = new byte[(1 << 16) + Long.BYTES];
    private int start;
    private int end;
    private int position;
    private int limit;
    private long number;
    private boolean terminated = true;
    private boolean afterReturn;
    private boolean drained;
    private boolean held;
    private @Nullable VnstreamException broken;

    /** The name stands for the stream in messages. */
    public Lines(String name, InputStream stream) {
        this.name = name;
        this.stream = stream;
    }

    /** Moves to the next line, or returns false at the end. */
    public boolean next() {
        if (peek()) {
            held = false;
            return true;
        }
        if (broken != null) {
            throw broken;
        }
        return false;
    }

    /**
     * Shows the line that {@link #next} will give. Where the stream is broken this returns false and leaves the error
     * to {@code next}, so that a reader can first hand over the event that it has finished.
     */
    public boolean peek() {
        while (!held) {
            if (!scan(false)) {
                return false;
            }
            held = indent() < end;
        }
        return true;
    }

    /** Adds the following line to this one, for a quoted cell that holds a line break. */
    public boolean extend() {
        return scan(true);
    }

    private boolean scan(boolean keep) {
        if (!keep) {
            start = position;
        }
        while (broken == null) {
            if (afterReturn && position < limit) {
                afterReturn = false;
                position += bytes[position] == '\n' ? 1 : 0;
                start = keep ? start : position;
            }
            position = lineBreak(position);
            if (position - start > MAX_LENGTH) {
                broken = fault(number + 1, "the line is longer than the limit of " + MAX_LENGTH + " bytes");
            } else if (position < limit) {
                end = position;
                afterReturn = bytes[position++] == '\r';
                number++;
                return true;
            } else if (!drained) {
                fill();
            } else if (terminated && position > start) {
                end = position;
                terminated = false;
                number++;
                return true;
            } else {
                return false;
            }
        }
        return false;
    }

    private int lineBreak(int from) {
        for (int i = from; i < limit; i += Long.BYTES) {
            long word = (long) WORDS.get(bytes, i);
            long feeds = word ^ (ONES * '\n');
            long returns = word ^ (ONES * '\r');
            // (x - 1) & ~x has its lowest high bit in the first byte of x that is zero.
            long found = (((feeds - ONES) & ~feeds) | ((returns - ONES) & ~returns)) & HIGH_BITS;
            if (found != 0) {
                return Math.min(limit, i + (Long.numberOfTrailingZeros(found) >>> 3));
            }
        }
        return limit;
    }

    private void fill() {
        System.arraycopy(bytes, start, bytes, 0, limit - start);
        position -= start;
        limit -= start;
        start = 0;
        end = 0;
        if (limit > bytes.length / 2) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        try {
            int count = stream.read(bytes, limit, bytes.length - Long.BYTES - limit);
            drained = count < 0;
            limit += Math.max(count, 0);
        } catch (IOException e) {
            broken = fault(number + 1, unreadable(e));
        }
    }

    /** Says why a stream could not be read on. */
    public static String unreadable(IOException e) {
        return "the file is cut off or corrupt (" + (e.getMessage() == null ? "it ends too soon" : e.getMessage())
                + ")";
    }

    /** The buffer that holds the line. It is good until the next move. */
    public byte[] bytes() {
        return bytes;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The first byte that is not a blank. */
    public byte first() {
        return bytes[indent()];
    }

    private int indent() {
        int i = start;
        while (i < end && (bytes[i] == ' ' || bytes[i] == '\t' || bytes[i] == 0x1a)) { // 1a ends a DOS file
            i++;
        }
        return i;
    }

    /** Whether the line, after any blanks, starts with this ASCII text. */
    public boolean startsWith(String prefix) {
        int from = indent();
        for (int i = 0; i < prefix.length(); i++) {
            if (from + i >= end || bytes[from + i] != prefix.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** False for a last line without a line break, which may have been cut anywhere. */
    public boolean terminated() {
        return terminated;
    }

    /** What messages call the stream. */
    public String name() {
        return name;
    }

    /** The number of the line, from 1. */
    public long number() {
        return number;
    }

    public String text() {
        return text(start, end).strip();
    }

    public String text(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.UTF_8);
    }

    /** An error that names the file, this line and the cause. */
    public VnstreamException fault(String cause) {
        return broken != null ? broken : fault(number, cause);
    }

    /** An error that names the file, a line and the cause. */
    public VnstreamException fault(long line, String cause) {
        return new VnstreamException(name + ", line " + line + ": " + cause);
    }
}
