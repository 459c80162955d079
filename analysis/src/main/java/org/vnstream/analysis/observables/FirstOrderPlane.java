package org.vnstream.analysis.observables;

import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;

/**
 * v1 and v2 about the plane of the directed flow in two regions without a common particle. The first one's v1 counts as
 * positive, and the second may flow with it or against it. v2 = ⟨h_2 A* B*⟩ / ⟨A·B⟩ holds for any two, and
 * v1 = (⟨h_1·A⟩ ± ⟨h_1·B⟩) / 2√|⟨A·B⟩| for two whose v1 is about as large.
 */
record FirstOrderPlane(Region first, Region second) implements Projection {
    private static final int REFERENCE = 4;

    @Override
    public int dimension() {
        return 6;
    }

    @Override
    public List<int[]> ownProducts(int n) {
        return List.of(new int[] {n, -1}, new int[] {0, 0});
    }

    @Override
    public double[][] terms(AnalysedEvent event, int n, Slots bins) {
        Subset all = event.tracks.all();
        Subset a = event.in(first);
        Subset b = event.in(second);
        double[] unused = new double[bins.count()];
        List<double[]> byBin = n == 1
                ? List.of(
                        all.pairsWith(a, 1, bins),
                        all.pairsWith(a, 0, bins),
                        all.pairsWith(b, 1, bins),
                        all.pairsWith(b, 0, bins))
                : List.of(triples(all, a, b, 1, bins), triples(all, a, b, 0, bins), unused, unused);
        return Projection.rows(Projection.perPair(event), byBin, a.pairsWith(b, 1), a.pairsWith(b, 0));
    }

    /** Σ h_2k h_k* h_k* over three distinct tracks: any, one of A and one of B. Over M, it weighs like pairs. */
    private static double[] triples(Subset all, Subset a, Subset b, int k, Slots bins) {
        Complex plane = a.sum(k).times(b.sum(k));
        Subset inA = a.within(all);
        Subset inB = b.within(all);
        return IntStream.range(0, bins.count())
                .mapToDouble(bin -> all.sum(2 * k, bins, bin).dot(plane)
                        - inA.product(2 * k, -k, bins, bin).dot(b.sum(k))
                        - inB.product(2 * k, -k, bins, bin).dot(a.sum(k)))
                .map(sum -> sum / all.size())
                .toArray();
    }

    @Override
    public Measured flow(Means means, int n) {
        Measured reference = means.correlator(REFERENCE);
        double sign = Math.signum(reference.value());
        return n == 1
                ? means.correlator(0)
                        .plus(means.correlator(2).times(sign))
                        .over(reference.times(4 * sign).root(2))
                : means.correlator(0).over(reference);
    }
}
