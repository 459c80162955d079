package org.vnstream.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** A column of an event as Avro's classes want it, a list, over a {@code float[]} that is never boxed or copied. */
public final class FloatColumn extends AbstractList<Float> implements RandomAccess {
    private final float[] values;

    private FloatColumn(float[] values) {
        this.values = values;
    }

    /** Wraps the array, which the caller must not change afterwards. */
    public static List<Float> of(float... values) {
        return new FloatColumn(values);
    }

    /** The values of any column, to be read only: those of a {@code FloatColumn} are its own array. */
    public static float[] values(List<Float> column) {
        if (column instanceof FloatColumn wrapped) {
            return wrapped.values;
        }
        float[] copy = new float[column.size()];
        int i = 0;
        for (float value : column) {
            copy[i++] = value;
        }
        return copy;
    }

    @Override
    public Float get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }
}
