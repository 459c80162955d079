package org.vnstream.analysis.sums;

import java.util.Collections;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** One observable's sums. Most have one cell. A sparse one has many, and only those in use take room. */
public final class Cells {
    /** Keys run from 0 to under this. */
    public static final int KEYS = 1024;

    final Layout layout;
    final NavigableMap<Integer, double[]> byKey = new TreeMap<>();
    /** The cell last asked for, which is nearly always the next one too. */
    private double[] last = {};

    private int lastKey = -1;
    long events;

    Cells(Layout layout) {
        this.layout = layout;
    }

    /** The cell of an observable that has only one. */
    public double[] only() {
        return cell(0);
    }

    /** The cell with a key, to be added to. A new one holds zeros. */
    public double[] cell(int key) {
        if (key != lastKey) {
            last = byKey.computeIfAbsent(Objects.checkIndex(key, KEYS), unused -> new double[layout.size()]);
            lastKey = key;
        }
        return last;
    }

    /** The cells in use, by ascending key, to be read only. */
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

    void merge(Cells other) {
        events += other.events;
        other.byKey.forEach((key, cell) -> layout.merge(cell(key), cell));
    }
}
