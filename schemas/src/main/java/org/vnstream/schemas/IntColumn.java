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

    /** The values of any column, to be read only: those of an {@code IntColumn} are its own array. */
    static int[] values(List<Integer> column) {
        return column instanceof IntColumn wrapped
                ? wrapped.values
                : column.stream().mapToInt(Integer::intValue).toArray();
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
