package org.vnstream.formats.parquet;

import java.nio.ByteBuffer;

/**
 * The levels of a page's values, which tell where a list starts or what is missing. They are given in runs, since a
 * long list is one, and parquet-java's decoder takes longer over them one by one than over the values.
 */
final class Levels {
    private final ByteBuffer in;
    private final int bits;
    private int level;
    private long run;

    // Levels that are packed bit by bit: how many are left, and the place of the next.
    private long packed;
    private long bit;

    /** They run from 0 to {@code highest}. If that is 0 they take no bytes. */
    Levels(ByteBuffer in, int highest) {
        this.in = in;
        bits = Integer.SIZE - Integer.numberOfLeadingZeros(highest);
        run = highest == 0 ? Long.MAX_VALUE : 0;
    }

    /** The next level, which stays the next. */
    int peek() {
        if (run == 0) {
            advance();
        }
        return level;
    }

    /** How many, at least, have the level that was peeked at. */
    long run() {
        return run;
    }

    /** Passes over some of those. */
    void skip(int count) {
        run -= count;
    }

    int next() {
        int next = peek();
        run--;
        return next;
    }

    private void advance() {
        if (packed == 0) {
            long header = ClaimedSizes.number(in);
            ClaimedSizes.require(header > 1);
            if ((header & 1) == 0) {
                run = header >> 1;
                level = in.get() & 0xff;
                return;
            }
            packed = Byte.SIZE * (header >> 1);
            bit = (long) Byte.SIZE * in.position();
            in.position((int) Math.min(in.limit(), in.position() + (header >> 1) * bits));
        }
        level = 0;
        for (int k = 0; k < bits; k++, bit++) {
            level |= ((in.get((int) (bit >> 3)) >> (bit & 7)) & 1) << k;
        }
        packed--;
        run = 1;
    }
}
