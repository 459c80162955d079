package org.vnstream.analysis.columns;

import java.util.Arrays;

/** Counts the edges at or under a value. A table by the value's leading bits spares a search, whose branches a CPU cannot predict. */
public final class Steps {
    private static final int DROPPED_BITS = 18;

    private final float[] edges;
    /** For the lowest value of each bucket. */
    private int[] table = {};

    /** The edges ascend. */
    public Steps(float[] edges) {
        this.edges = Arrays.copyOf(edges, edges.length + 1);
        this.edges[edges.length] = Float.NaN;
    }

    /** The edges. */
    public int size() {
        return edges.length - 1;
    }

    /** All of them for NaN. */
    public int count(float value) {
        if (table.length == 0) {
            table = tabulate();
        }
        int count = Float.isNaN(value) ? size() : table[Float.floatToRawIntBits(value + 0f) >>> DROPPED_BITS];
        while (value >= edges[count]) {
            count++;
        }
        return count;
    }

    private int[] tabulate() {
        int[] counts = new int[1 << (Integer.SIZE - DROPPED_BITS)];
        for (int bucket = 0; bucket < counts.length; bucket++) {
            int bits = bucket << DROPPED_BITS;
            float lowest = Float.intBitsToFloat(bits < 0 ? bits | ((1 << DROPPED_BITS) - 1) : bits);
            while (lowest >= edges[counts[bucket]]) {
                counts[bucket]++;
            }
        }
        return counts;
    }
}
