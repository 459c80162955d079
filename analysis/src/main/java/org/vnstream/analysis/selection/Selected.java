package org.vnstream.analysis.selection;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Particles;

/** Particles chosen from an event, each with its row in the event's columns. It is refilled for every event. */
public final class Selected {
    public final Particles particles = new Particles();
    /** How many particles each {@link Cut} dropped. */
    public final int[] dropped = new int[Cut.COUNT];

    private int[] rows = {};

    private final IdentityHashMap<float[], float[]> gathered = new IdentityHashMap<>(4);

    /** Whether every row was taken, so that none needs listing. */
    private boolean whole;

    void clear() {
        particles.clear();
        gathered.clear();
        whole = false;
    }

    /** Refills it with every row of an event that has no weights. */
    void takeWhole(Columns columns) {
        particles.clear();
        particles.addAll(columns.phi);
        whole = true;
    }

    /** Adds a row with a weight above 0. */
    void add(Columns columns, int row, double weight, int cell) {
        int size = particles.size();
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, Math.max(64, 2 * size));
        }
        rows[size] = row;
        particles.add(columns.phi[row], weight, cell);
    }

    void removeDead(List<Acceptance> cells) {
        dropped[Cut.DEAD_SECTOR.index()] += particles.removeDead(cells, rows);
    }

    /** A column of the event with a value for each of these particles, to be read only. One that is absent stays empty. */
    public float[] of(float[] column) {
        return whole || column.length == 0 ? column : gathered.computeIfAbsent(column, this::gather);
    }

    private float[] gather(float[] column) {
        float[] values = new float[particles.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = column[rows[i]];
        }
        return values;
    }

    public int row(int particle) {
        return whole ? particle : rows[particle];
    }
}
