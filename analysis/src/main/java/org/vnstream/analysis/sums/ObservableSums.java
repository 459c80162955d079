package org.vnstream.analysis.sums;

import java.util.Collections;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * One observable's sums. Most observables have one bin. One that sorts its events, as by centrality, has a bin for each
 * key, and only those in use take room.
 */
public final class ObservableSums {
    /** Keys run from 0 to under this. */
    private static final int KEYS = 1024;

    final Layout layout;
    final NavigableMap<Integer, double[]> byKey = new TreeMap<>();
    /** The bin last asked for, which is nearly always the next one too. */
    private double[] last = {};

    private int lastKey = -1;
    long events;

    ObservableSums(Layout layout) {
        this.layout = layout;
    }

    /** The bin of an observable that has only one. */
    public double[] only() {
        return bin(0);
    }

    /** The bin with a key, to be added to. A new one holds zeros. */
    public double[] bin(int key) {
        if (key != lastKey) {
            last = byKey.computeIfAbsent(Objects.checkIndex(key, KEYS), unused -> new double[layout.size()]);
            lastKey = key;
        }
        return last;
    }

    /** The bins in use, by ascending key, to be read only. */
    public NavigableMap<Integer, double[]> all() {
        return Collections.unmodifiableNavigableMap(byKey);
    }

    /** The events that the observable has been given. A run that is older than the observable has more. */
    public long events() {
        return events;
    }

    public void countEvent() {
        events++;
    }

    void merge(ObservableSums other) {
        events += other.events;
        other.byKey.forEach((key, bin) -> layout.merge(bin(key), bin));
    }
}
