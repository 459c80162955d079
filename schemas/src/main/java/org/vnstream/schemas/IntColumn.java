package org.vnstream.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** A column of an event as Avro's classes want it, a list, over an {@code int[]}. */
public final class IntColumn extends AbstractList<Integer> implements RandomAccess {
    private final int[] values;

    private IntColumn(int[] values) {
        this.values = values;
    }

    /** Wraps the array, which the caller must not change afterwards. */
    public static List<Integer> of(int... values) {
        return new IntColumn(values);
    }

    @Override
    public Integer get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }
}
