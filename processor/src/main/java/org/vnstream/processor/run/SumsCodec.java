package org.vnstream.processor.run;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.vnstream.schemas.VnstreamException;

/** The stored form of a run's sums: a version byte, then little-endian doubles, so that both ways are a plain copy. */
public final class SumsCodec {
    private static final byte VERSION = 1;

    private SumsCodec() {}

    /** Encodes the sums after {@code headerBytes} bytes that are left for the caller. */
    public static byte[] encode(double[] sums, int headerBytes) {
        byte[] bytes = new byte[headerBytes + 1 + sums.length * Double.BYTES];
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(headerBytes)
                .put(VERSION)
                .asDoubleBuffer()
                .put(sums);
        return bytes;
    }

    /** Decodes what remains of the buffer, and leaves its position alone. */
    public static double[] decode(ByteBuffer buffer) {
        ByteBuffer bytes = buffer.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        byte version = bytes.get();
        if (version != VERSION) {
            throw new VnstreamException(
                    "the stored sums have format " + version + ", from a newer version of vnstream");
        }
        double[] sums = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(sums);
        return sums;
    }
}
