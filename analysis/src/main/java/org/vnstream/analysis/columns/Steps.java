package org.vnstream.analysis.columns;

import java.util.Arrays;

/** Counts the edges at or under a value. For a whole column, a table by the value's leading bits spares a search, whose branches a CPU cannot predict. */
public final class Steps {
    private static final int DROPPED_BITS = 18;

    private final float[] edges;
    /** For each pattern of leading bits, the count of the lowest value that has it. It is filled when first needed. */
    private int[] table = {};

    /** The edges must ascend. */
    public Steps(float[] edges) {
        this.edges = Arrays.copyOf(edges, edges.length + 1);
        this.edges[edges.length] = Float.NaN;
    }

    /** The number of edges. */
    public int size() {
        return edges.length - 1;
    }

    public float[] edges() {
        return Arrays.copyOf(edges, size());
    }

    /** The number of edges at or under a value. NaN counts as beyond all edges. */
    public int count(float value) {
        int low = 0;
        for (int high = size(); low < high; ) {
            int middle = (low + high) / 2;
            if (value < edges[middle]) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Multiplies each of the first keys by the number of possible counts, and adds the count of its value. */
    public void appendCounts(float[] values, long[] keys, int length) {
        int[] counts = table();
        for (int i = 0; i < length; i++) {
            keys[i] = keys[i] * edges.length + count(counts, edges, values[i]);
        }
    }

    private static int count(int[] table, float[] edges, float value) {
        int count = table[Float.floatToRawIntBits(value + 0f) >>> DROPPED_BITS];
        while (value >= edges[count]) {
            count++;
        }
        return count;
    }

    private int[] table() {
        table = table.length == 0 ? tabulate() : table;
        return table;
    }

    private int[] tabulate() {
        int[] counts = new int[1 << (Integer.SIZE - DROPPED_BITS)];
        for (int bucket = 0; bucket < counts.length; bucket++) {
            int bits = bucket << DROPPED_BITS;
            float lowest = Float.intBitsToFloat(bits < 0 ? bits | ((1 << DROPPED_BITS) - 1) : bits);
            // An infinity shares its bucket with signalling NaNs, which the sum in count() has made quiet.
            lowest = Float.isNaN(lowest) && Float.isInfinite(Float.intBitsToFloat(bits))
                    ? Float.NEGATIVE_INFINITY
                    : lowest;
            counts[bucket] = Float.isNaN(lowest) ? size() : 0;
            while (lowest >= edges[counts[bucket]]) {
                counts[bucket]++;
            }
        }
        return counts;
    }
}
