package org.vnstream.analysis.sums;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The stored form of a bin, most of whose numbers are zeros or small counts. The byte 0 is followed by a byte that counts
 * zeros, the byte 255 by a little-endian double, and any other byte is a number itself.
 */
final class Numbers {
    /** The most that one number takes. */
    static final int MOST_BYTES = 1 + Double.BYTES;

    private static final int DOUBLE = 255;
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    private static final double[] ZEROS = new double[DOUBLE];

    private Numbers() {}

    /** Writes from {@code from} on, and returns where it has ended. */
    static int write(double[] bin, byte[] bytes, int from) {
        int at = from;
        for (int i = 0; i < bin.length; ) {
            double value = bin[i++];
            if (value == 0) {
                int most = Math.min(bin.length - i, DOUBLE - 1);
                int more = most > 0 && bin[i] == 0 ? Arrays.mismatch(bin, i, i + most, ZEROS, 0, most) : 0;
                more = more < 0 ? most : more;
                i += more;
                bytes[at++] = 0;
                bytes[at++] = (byte) (1 + more);
            } else if (value >= 1 && value < DOUBLE && value == Math.rint(value)) {
                bytes[at++] = (byte) value;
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
        double[] bin = new double[count];
        for (int i = 0; i < count; ) {
            int mark = Byte.toUnsignedInt(in.get());
            if (mark == 0) {
                i += Byte.toUnsignedInt(in.get());
            } else {
                bin[i++] = mark == DOUBLE ? in.getDouble() : mark;
            }
        }
        return bin;
    }
}
