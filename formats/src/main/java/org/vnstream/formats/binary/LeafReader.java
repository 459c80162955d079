package org.vnstream.formats.binary;

import java.util.Arrays;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.columns.Values;

/** The values of one column, an entry at a time. Entries are cheapest in ascending order. It may throw a {@link FileFault}. */
public abstract class LeafReader {
    private final Values single = new Values();

    /** Appends the numbers of an entry. A column of texts has none. */
    public abstract void read(long entry, Values into);

    /** The one number of an entry, which must be whole. A column of integers gives all 64 bits. */
    public long whole(long entry) {
        single.clear();
        read(entry, single);
        double value = single.size() == 1 ? single.array()[0] : Double.NaN;
        if (value != Math.rint(value) || Math.abs(value) >= 0x1p53) {
            throw new FileFault(value + " is not a whole number");
        }
        return (long) value;
    }

    /** The one value of an entry as a text, which is empty if it has none. */
    public String text(long entry) {
        return isBlank(entry) ? "" : Long.toString(whole(entry));
    }

    /** Whether the entry lacks its one value. */
    public boolean isBlank(long entry) {
        return false;
    }

    /** Makes room for more numbers within the limit, and returns where they go. */
    public static int grow(Values into, long count) {
        if (count > Records.MAX_VALUES - into.size()) {
            throw new FileFault("the event has more than the limit of " + Records.MAX_VALUES + " numbers in a column");
        }
        return into.grow((int) count);
    }

    /** Appends so many numbers that are missing. */
    public static void addMissing(Values into, long count) {
        int at = grow(into, count);
        Arrays.fill(into.array(), at, into.size(), Double.NaN);
    }

    /** The number that these 64 bits are without a sign. */
    public static double unsigned(long bits) {
        return (double) bits + (bits < 0 ? 0x1p64 : 0);
    }

    /** The number that IEEE 754 writes with these 16 bits. */
    public static double half(int bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size = exponent == 0x1f
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : 0x400 | fraction), exponent - 25);
        return (bits & 0x8000) == 0 ? size : -size;
    }
}
