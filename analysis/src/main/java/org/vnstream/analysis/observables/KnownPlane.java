package org.vnstream.analysis.observables;

import java.util.List;
import java.util.Objects;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Slots;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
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
        return Projection.rows(
                1,
                List.of(
                        all.sums(n, bins).stream().mapToDouble(direction::dot).toArray(),
                        all.sums(0, bins).stream().mapToDouble(Complex::re).toArray()));
    }

    @Override
    public Measured flow(Means means, int n) {
        return means.correlator(0);
    }
}
