package org.vnstream.analysis.sums;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.vnstream.schemas.VnstreamException;

/**
 * The stored form of sums, little-endian: the byte 2, and then for each observable its name (a length byte and UTF-8),
 * version (a byte), events (a long), numbers in a bin (an int) and bins (a short), each a key (a short) and {@link Numbers}.
 * Format 1 is the byte 1, and the one bin of each observable in doubles, with nothing between them.
 */
public final class SumsCodec {
    private static final byte FORMAT = 2;
    private static final int HEAD_BYTES = 2 + Long.BYTES + Integer.BYTES + Short.BYTES;

    private static final int MOST_NAME_BYTES = 255;

    /** The size of encoded sums is known only afterwards, and is mostly far under their most. */
    private static final ThreadLocal<byte[]> ROOM = ThreadLocal.withInitial(() -> new byte[0]);

    /** Where an observable stood in format 1: after those before it, with that many numbers. */
    public record Stretch(String name, int size) {}

    private SumsCodec() {}

    /** Encodes the sums after {@code headerBytes} bytes that are left for the caller. */
    public static byte[] encode(Sums sums, int headerBytes) {
        int length = headerBytes + 1;
        for (ObservableSums own : sums.byName.values()) {
            length += HEAD_BYTES
                    + MOST_NAME_BYTES
                    + own.byKey.size() * (Short.BYTES + own.layout.size() * Numbers.MOST_BYTES);
        }
        if (ROOM.get().length < length) {
            ROOM.set(new byte[length]);
        }
        byte[] room = ROOM.get();
        ByteBuffer out = ByteBuffer.wrap(room)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(headerBytes)
                .put(FORMAT);
        for (ObservableSums own : sums.byName.values()) {
            if (own.events > 0 || !own.byKey.isEmpty()) {
                byte[] name = own.layout.name().getBytes(StandardCharsets.UTF_8);
                out.put((byte) name.length).put(name).put((byte) own.layout.version());
                out.putLong(own.events).putInt(own.layout.size()).putShort((short) own.byKey.size());
                own.byKey.forEach((key, cell) -> out.position(
                        Numbers.write(cell, room, out.putShort(key.shortValue()).position())));
            }
        }
        return Arrays.copyOf(room, out.position());
    }

    /**
     * Fills empty sums from what remains of the buffer, and leaves its position alone.
     *
     * @param format1 the observables that format 1 had for the run's settings
     */
    public static void decode(ByteBuffer buffer, Sums empty, Supplier<List<Stretch>> format1) {
        ByteBuffer in = buffer.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        try {
            byte format = in.get();
            if (format == 1) {
                decodeFormat1(in, empty, format1.get());
            } else if (format != FORMAT) {
                throw new VnstreamException(
                        "the stored sums have format " + format + ", from a newer version of vnstream");
            }
            while (in.hasRemaining()) {
                decodePart(in, empty);
            }
        } catch (BufferUnderflowException e) {
            throw new VnstreamException("the stored sums are cut short", e);
        }
    }

    private static void decodePart(ByteBuffer in, Sums sums) {
        byte[] name = new byte[Byte.toUnsignedInt(in.get())];
        in.get(name);
        ObservableSums cells = sums.named(new String(name, StandardCharsets.UTF_8));
        int version = in.get();
        cells.events = in.getLong();
        int size = in.getInt();
        for (int left = in.getShort(); left > 0; left--) {
            cells.byKey.put((int) in.getShort(), cells.layout.migrate(version, Numbers.read(in, size)));
        }
    }

    /** Every observable saw every fitted event, and the first two numbers count those: OK and AT_BOUNDARY. */
    private static void decodeFormat1(ByteBuffer in, Sums sums, List<Stretch> stretches) {
        double[] fitted = doubles(in.duplicate().order(ByteOrder.LITTLE_ENDIAN), 2);
        for (Stretch stretch : stretches) {
            ObservableSums cells = sums.named(stretch.name());
            cells.events = (long) (fitted[0] + fitted[1]);
            cells.byKey.put(0, cells.layout.migrate(1, doubles(in, stretch.size())));
        }
        if (in.hasRemaining()) {
            throw new VnstreamException("the stored sums are longer than these settings take");
        }
    }

    private static double[] doubles(ByteBuffer in, int count) {
        if (count < 0 || count > in.remaining() / Double.BYTES) {
            throw new BufferUnderflowException();
        }
        double[] values = new double[count];
        in.asDoubleBuffer().get(values);
        in.position(in.position() + count * Double.BYTES);
        return values;
    }
}
