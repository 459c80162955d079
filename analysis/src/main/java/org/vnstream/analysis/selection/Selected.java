package org.vnstream.analysis.selection;

import java.util.Arrays;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.estimator.Particles;

/** Particles chosen from an event, each with its row in the event's columns. It is refilled for every event. */
public final class Selected {
    public final Particles particles = new Particles();
    private int[] rows = {};

    /** Whether every row was taken, so that none needs listing. */
    private boolean whole;

    public void clear() {
        particles.clear();
        whole = false;
    }

    /** Refills it with every row of an event that has no weights. */
    public void takeWhole(Columns columns) {
        particles.clear();
        particles.addAll(columns.phi);
        whole = true;
    }

    /** Adds a row whose weight is above 0. */
    public void add(Columns columns, int row) {
        int size = particles.size();
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, Math.max(64, 2 * size));
        }
        rows[size] = row;
        particles.add(columns.phi[row], columns.weight.length == 0 ? 1 : columns.weight[row]);
    }

    public int row(int particle) {
        return whole ? particle : rows[particle];
    }
}
