package org.vnstream.formats.rntuple;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.LeafReader;

/**
 * How the elements of a column are stored.
 *
 * @param split whether a page has the first bytes of all elements, then the second, and so on. Signed numbers are then in
 *     zigzag form, and offsets are differences
 * @param low for {@code QUANTISED}, the value of 0
 * @param step and that of a unit
 */
record Coding(Kind kind, int bits, boolean split, double low, double step) {
    private static final VarHandle SHORTS =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    enum Kind {
        SIGNED,
        UNSIGNED,
        OFFSET,
        REAL,
        TRUNCATED,
        QUANTISED
    }

    /** By the specification's number for a type. Null if it is no type of numbers, or cannot have so many bits. */
    static @Nullable Coding of(int type, int bits, double low, double high) {
        Kind kind = switch (type) {
            case 0x02, 0x03, 0x05, 0x07, 0x09, 0x11, 0x13, 0x15 -> Kind.SIGNED;
            case 0x00, 0x01, 0x04, 0x06, 0x08, 0x0a, 0x12, 0x14, 0x16 -> Kind.UNSIGNED;
            case 0x0b, 0x0c, 0x0d, 0x17, 0x18, 0x19 -> Kind.REAL;
            case 0x0e, 0x0f, 0x1a, 0x1b -> Kind.OFFSET;
            case 0x1c -> Kind.TRUNCATED;
            case 0x1d -> Kind.QUANTISED;
            default -> null;
        };
        boolean fits = switch (type) {
            case 0x00 -> bits == 1;
            case 0x01, 0x02, 0x03, 0x04 -> bits == 8;
            case 0x05, 0x06, 0x0b, 0x11, 0x12, 0x17 -> bits == 16;
            case 0x07, 0x08, 0x0c, 0x0e, 0x13, 0x14, 0x18, 0x1a -> bits == 32;
            case 0x1c -> bits >= 10 && bits < 32;
            case 0x1d -> bits >= 1 && bits <= 32 && low <= high;
            default -> bits == 64;
        };
        return kind == null || !fits
                ? null
                : new Coding(kind, bits, type >= 0x11 && type <= 0x1b, low, (high - low) / (Math.scalb(1.0, bits) - 1));
    }

    /** What {@code inspect} calls it. */
    String name() {
        return switch (kind) {
            case SIGNED -> "int" + bits;
            case UNSIGNED, OFFSET -> bits == 1 ? "bool" : "uint" + bits;
            default -> bits == Double.SIZE ? "double" : bits == Float.SIZE ? "float" : "float of " + bits + " bits";
        };
    }

    boolean isWhole() {
        return kind == Kind.SIGNED || kind == Kind.UNSIGNED || kind == Kind.OFFSET;
    }

    /** The bytes of a page of so many elements. */
    long bytes(int elements) {
        return ((long) elements * bits + 7) / 8;
    }

    /** The elements of a page one after another, and offsets summed up. */
    byte[] join(byte[] page, int elements) {
        if (!split) {
            return page;
        }
        int width = bits / 8;
        byte[] joined = new byte[elements * width];
        for (int plane = 0; plane < width; plane++) {
            for (int i = 0, from = plane * elements; i < elements; i++) {
                joined[i * width + plane] = page[from + i];
            }
        }
        for (int i = 1; kind == Kind.OFFSET && i < elements; i++) {
            long sum = stored(joined, i - 1) + stored(joined, i);
            if (width == Long.BYTES) {
                LONGS.set(joined, i * width, sum);
            } else {
                INTS.set(joined, i * width, (int) sum);
            }
        }
        return joined;
    }

    /** An element of a joined page, if they are whole. */
    long whole(byte[] page, int index) {
        long value = stored(page, index);
        if (kind != Kind.SIGNED) {
            return value;
        }
        return split ? (value >>> 1) ^ -(value & 1) : (value << (Long.SIZE - bits)) >> (Long.SIZE - bits);
    }

    void decode(byte[] page, int from, int count, double[] into, int to) {
        if (kind == Kind.REAL && bits == Float.SIZE) {
            for (int i = 0; i < count; i++) {
                into[to + i] = Float.intBitsToFloat((int) INTS.get(page, Float.BYTES * (from + i)));
            }
        } else {
            for (int i = 0; i < count; i++) {
                into[to + i] = value(page, from + i);
            }
        }
    }

    private double value(byte[] page, int index) {
        long value = whole(page, index);
        return switch (kind) {
            case SIGNED -> (double) value;
            case UNSIGNED, OFFSET -> LeafReader.unsigned(value);
            case REAL -> bits == Double.SIZE ? Double.longBitsToDouble(value) : LeafReader.half((int) value);
            case TRUNCATED -> Float.intBitsToFloat((int) value << (Float.SIZE - bits));
            case QUANTISED -> low + (double) value * step;
        };
    }

    /** The bits of an element. Those that fill no whole bytes are packed from the lowest bit on. */
    private long stored(byte[] page, int index) {
        return switch (bits) {
            case 8 -> page[index] & 0xff;
            case 16 -> (short) SHORTS.get(page, 2 * index) & 0xffff;
            case 32 -> Integer.toUnsignedLong((int) INTS.get(page, 4 * index));
            case 64 -> (long) LONGS.get(page, 8 * index);
            default -> {
                long first = (long) index * bits;
                long word = 0;
                for (int at = (int) ((first + bits - 1) / 8); at >= first / 8; at--) {
                    word = (word << 8) | (page[at] & 0xff);
                }
                yield (word >>> (first % 8)) & ((1L << bits) - 1);
            }
        };
    }
}
