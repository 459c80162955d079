package org.vnstream.analysis.sums;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.Histogram;

/** A histogram in the sums: equal bins from 0, and then the overflow. */
public record Bins(int offset, int count, double high) {
    /** A value on an edge, like the v_n = 0.5 of a lone harmonic at the boundary, must not change bins by rounding. */
    private static final double ROUNDING = 1e-9;

    public static Bins in(Layout layout, int count, double high) {
        return new Bins(layout.counters(count + 1), count, high);
    }

    public void add(double[] sums, double value) {
        sums[offset + Math.min(count, index(value))]++;
    }

    /** For a value that cannot exceed the range, though it may reach its end. */
    public void addBounded(double[] sums, double value) {
        sums[offset + Math.min(count - 1, index(value))]++;
    }

    private int index(double value) {
        return (int) (value / high * count + ROUNDING);
    }

    public Histogram histogram(double[] sums) {
        List<Long> counts = new ArrayList<>(count);
        for (int bin = 0; bin < count; bin++) {
            counts.add((long) sums[offset + bin]);
        }
        return new Histogram(0.0, high, counts, (long) sums[offset + count]);
    }
}
