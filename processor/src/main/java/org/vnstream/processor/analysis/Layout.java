package org.vnstream.processor.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.vnstream.estimator.ensemble.Comoments;

/** Hands out the stretches of the flat sums, in the order asked, and knows how each merges. */
final class Layout {
    private final List<Comoments> comoments = new ArrayList<>();
    private final BitSet additive = new BitSet();
    private int size;

    /** The offset of numbers that merge by adding. */
    int counters(int count) {
        additive.set(size, size + count);
        size += count;
        return size - count;
    }

    Comoments comoments(int dimension) {
        Comoments view = new Comoments(size, dimension);
        comoments.add(view);
        size += view.size();
        return view;
    }

    int size() {
        return size;
    }

    void merge(double[] into, double[] from) {
        if (into.length != size || from.length != size) {
            throw new IllegalArgumentException(
                    "sums of " + into.length + " and " + from.length + " numbers, where these settings take " + size);
        }
        for (int start = additive.nextSetBit(0); start >= 0; ) {
            int end = additive.nextClearBit(start);
            for (int i = start; i < end; i++) {
                into[i] += from[i];
            }
            start = additive.nextSetBit(end);
        }
        for (Comoments view : comoments) {
            view.merge(into, from);
        }
    }
}
