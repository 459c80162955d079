package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.Objects;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;

/** ⟨cos n(φ − Ψ)⟩ about the event's reaction plane, or about x where it has none. Every particle counts alike. */
record KnownPlane() implements Projection {
    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public double[][] terms(AnalysedEvent event, int n, Slots bins) {
        double plane = Objects.requireNonNullElse(event.event.getReactionPlane(), 0.0);
        Complex direction = new Complex(Math.cos(n * plane), Math.sin(n * plane));
        Subset all = event.tracks.all();
        double[][] rows = new double[bins.count()][];
        Arrays.setAll(rows, bin -> new double[] {
            direction.dot(all.sum(n, bins, bin)), all.sum(0, bins, bin).re()
        });
        return rows;
    }

    @Override
    public Measured flow(Means means, int n) {
        return means.correlator(0);
    }
}
