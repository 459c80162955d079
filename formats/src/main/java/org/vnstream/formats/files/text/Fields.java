package org.vnstream.formats.files.text;

import java.util.Arrays;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The current line, split at blanks and tabs. Fields count from 0, and only those asked for are converted. */
public final class Fields {
    private final Lines lines;
    /** Where field i starts, at 2i, and ends, at 2i + 1. */
    private int[] edges = new int[128];

    private int count;

    public Fields(Lines lines) {
        this.lines = lines;
    }

    /** Splits the line and returns the number of its fields. */
    public int split() {
        byte[] bytes = lines.bytes();
        int end = lines.end();
        if (edges.length < end - lines.start() + 2) {
            edges = Arrays.copyOf(edges, end - lines.start() + 2);
        }
        int[] found = edges;
        int n = 0;
        long before = 0;
        for (int i = lines.start(); i < end; i += Long.BYTES) {
            long word = (long) Lines.WORDS.get(bytes, i);
            // The high bit of each byte above 0x20; a field starts or ends where it differs from its neighbour's.
            long ink = (((word & ~Lines.HIGH_BITS) + Lines.ONES * 0x5f) | word) & Lines.HIGH_BITS;
            if (end - i < Long.BYTES) {
                ink &= (1L << (8 * (end - i))) - 1;
            }
            for (long changes = ink ^ ((ink << 8) | before); changes != 0; changes &= changes - 1) {
                found[n++] = i + (Long.numberOfTrailingZeros(changes) >>> 3);
            }
            before = ink >>> 56;
        }
        if (n % 2 == 1) {
            found[n++] = end;
        }
        count = n / 2;
        return count;
    }

    /** Splits a line that must have at least so many fields. */
    public void split(int least, String what) {
        if (split() < least) {
            throw lines.fault((lines.terminated() ? "" : "the file is cut off: ") + "expected " + what + " with "
                    + least + " fields, but found " + count + ": " + Reasons.quote(lines.text()));
        }
    }

    public int count() {
        return count;
    }

    public int start(int field) {
        return edges[2 * field];
    }

    private int end(int field) {
        return edges[2 * field + 1];
    }

    public String text(int field) {
        return lines.text(start(field), end(field));
    }

    /** The field after the one that reads {@code key}, or -1. */
    public int after(String key) {
        for (int i = 0; i + 1 < count; i++) {
            if (end(i) - start(i) == key.length() && text(i).equals(key)) {
                return i + 1;
            }
        }
        return -1;
    }

    /** A number for a float column. {@code what} names it in an error. */
    public double number(int field, String what) {
        return number(start(field), end(field), what);
    }

    /** The number in a range of the buffer, for fields of fixed width. */
    public double number(int from, int to, String what) {
        try {
            return Decimals.parse(lines.bytes(), skipBlanks(from, to), to);
        } catch (NumberFormatException e) {
            throw unreadable(from, to, what, "a number");
        }
    }

    /** A number that an event can do without: NaN where Fortran had no room for it. */
    public double optionalNumber(int field, String what) {
        try {
            return isOverflow(field) ? Double.NaN : Decimals.exact(lines.bytes(), start(field), end(field));
        } catch (NumberFormatException e) {
            throw unreadable(start(field), end(field), what, "a number");
        }
    }

    /** The number in a range of the buffer, or NaN if there is none. */
    public double optionalNumber(int from, int to) {
        try {
            return Decimals.parse(lines.bytes(), skipBlanks(from, to), to);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    public long integer(int field, String what) {
        return integer(start(field), end(field), what);
    }

    /** The whole number in a range of the buffer, for fields of fixed width. */
    public long integer(int from, int to, String what) {
        try {
            return Decimals.integer(lines.bytes(), skipBlanks(from, to), to);
        } catch (NumberFormatException e) {
            throw unreadable(from, to, what, "a whole number");
        }
    }

    /** Whether Fortran wrote asterisks for a value too wide for the field. */
    public boolean isOverflow(int field) {
        return lines.bytes()[start(field)] == '*';
    }

    private int skipBlanks(int from, int to) {
        int i = from;
        while (i < to && lines.bytes()[i] == ' ') {
            i++;
        }
        return i;
    }

    private VnstreamException unreadable(int from, int to, String what, String expected) {
        String text = lines.text(from, to).strip();
        return lines.fault(what + " is " + Reasons.quote(text)
                + (text.startsWith("**")
                        ? ": the value was too wide for the generator's field and is lost"
                        : ", which is not " + expected));
    }
}
