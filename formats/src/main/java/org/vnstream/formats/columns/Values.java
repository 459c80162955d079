package org.vnstream.formats.columns;

import java.util.Arrays;

/** The numbers of one column in one event. The array is reused for the next. */
public final class Values {
    private double[] array = new double[16];
    private int size;

    /** Makes room for more numbers, and returns where in the {@link #array} they go. */
    public int grow(int count) {
        int at = size;
        size += count;
        if (size > array.length) {
            array = Arrays.copyOf(array, Math.max(size, 2 * array.length));
        }
        return at;
    }

    public void add(double value) {
        int at = grow(1);
        array[at] = value;
    }

    /** The numbers, with room to spare after them. It changes when they grow. */
    public double[] array() {
        return array;
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    /** Gives it a size, and returns the array to fill. */
    double[] reset(int count) {
        clear();
        grow(count);
        return array;
    }
}
