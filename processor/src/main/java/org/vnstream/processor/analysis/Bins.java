package org.vnstream.processor.analysis;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.Histogram;

/** A histogram in the sums: equal bins from 0, and then the overflow. */
record Bins(int offset, int count, double high) {
    static Bins in(Layout layout, int count, double high) {
        return new Bins(layout.counters(count + 1), count, high);
    }

    void add(double[] sums, double value) {
        sums[offset + Math.min(count, (int) (value / high * count))]++;
    }

    /** For a value that cannot exceed the range, though it may reach its end. */
    void addBounded(double[] sums, double value) {
        sums[offset + Math.min(count - 1, (int) (value / high * count))]++;
    }

    Histogram histogram(double[] sums) {
        List<Long> counts = new ArrayList<>(count);
        for (int bin = 0; bin < count; bin++) {
            counts.add((long) sums[offset + bin]);
        }
        return new Histogram(0.0, high, counts, (long) sums[offset + count]);
    }
}
