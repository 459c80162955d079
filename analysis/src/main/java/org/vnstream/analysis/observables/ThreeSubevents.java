package org.vnstream.analysis.observables;

import java.util.List;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;

/** v_n = ⟨P·R⟩ / v_n(R), with v_n(R) = √(⟨R·S⟩⟨R·P⟩ / ⟨S·P⟩). It needs no symmetry between the three regions. */
record ThreeSubevents(Region measured, Region reference, Region third) implements Projection {
    @Override
    public int dimension() {
        return 8;
    }

    @Override
    public List<int[]> ownProducts(int n) {
        return measured.overlaps(reference) ? List.of(new int[] {n, -n}, new int[] {0, 0}) : List.of();
    }

    @Override
    public double[][] terms(AnalysedEvent event, int n, Slots bins) {
        Subset p = event.in(measured);
        Subset r = event.in(reference);
        Subset s = event.in(third);
        return Projection.rows(
                Projection.perPair(event),
                List.of(p.pairsWith(r, n, bins), p.pairsWith(r, 0, bins)),
                r.pairsWith(s, n),
                r.pairsWith(s, 0),
                r.pairsWith(p, n),
                r.pairsWith(p, 0),
                s.pairsWith(p, n),
                s.pairsWith(p, 0));
    }

    @Override
    public Measured flow(Means means, int n) {
        return means.correlator(0)
                .over(means.correlator(2)
                        .times(means.correlator(4))
                        .over(means.correlator(6))
                        .root(2));
    }
}
