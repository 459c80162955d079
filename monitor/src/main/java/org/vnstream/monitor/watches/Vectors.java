package org.vnstream.monitor.watches;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The numbers of {@link Watch#observe}, whose zeros at the end may be left off. */
public final class Vectors {
    @SuppressWarnings("MutablePublicArray") // it has no element to change
    public static final double[] NONE = {};

    private Vectors() {}

    public static double at(double[] vector, int index) {
        return index < vector.length ? vector[index] : 0;
    }

    /** factor·a + b. */
    public static double[] plus(double factor, double[] a, double[] b) {
        double[] sum = Arrays.copyOf(b, Math.max(a.length, b.length));
        for (int i = 0; i < a.length; i++) {
            sum[i] += factor * a[i];
        }
        return sum;
    }

    public static ByteBuffer encode(double[] vector) {
        ByteBuffer bytes = ByteBuffer.allocate(vector.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(vector);
        return bytes;
    }

    public static double[] decode(ByteBuffer bytes) {
        double[] vector = new double[bytes.remaining() / Double.BYTES];
        bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(vector);
        return vector;
    }
}
