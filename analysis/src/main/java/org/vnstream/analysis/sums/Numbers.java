package org.vnstream.analysis.sums;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The stored form of a cell, most of whose numbers are zeros or small counts. The byte 0 is followed by a byte that counts
 * zeros, the byte 255 by a little-endian double, and any other byte is a number itself.
 */
final class Numbers {
    /** The most that one number takes. */
    static final int MOST_BYTES = 1 + Double.BYTES;

    private static final int DOUBLE = 255;
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    private Numbers() {}

    /** Writes from {@code from} on, and returns where it has ended. */
    static int write(double[] cell, byte[] bytes, int from) {
        int at = from;
        for (int i = 0; i < cell.length; ) {
            double value = cell[i++];
            int count = (int) value;
            if (value == 0) {
                int first = i - 1;
                for (int end = Math.min(cell.length, first + DOUBLE); i < end && cell[i] == 0; ) {
                    i++;
                }
                bytes[at++] = 0;
                bytes[at++] = (byte) (i - first);
            } else if (count == value && count > 0 && count < DOUBLE) {
                bytes[at++] = (byte) count;
            } else {
                bytes[at] = (byte) DOUBLE;
                DOUBLES.set(bytes, at + 1, value);
                at += MOST_BYTES;
            }
        }
        return at;
    }

    /** The buffer must be little-endian. */
    static double[] read(ByteBuffer in, int count) {
        if (count < 0 || count / DOUBLE > in.remaining()) {
            throw new BufferUnderflowException();
        }
        double[] cell = new double[count];
        for (int i = 0; i < count; ) {
            int mark = Byte.toUnsignedInt(in.get());
            if (mark == 0) {
                i += Byte.toUnsignedInt(in.get());
            } else {
                cell[i++] = mark == DOUBLE ? in.getDouble() : mark;
            }
        }
        return cell;
    }
}
