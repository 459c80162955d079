package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;

/** Each particle against the other side, over √⟨A·B⟩. Both sides must have the same flow. */
record AcrossTheGap(Sides sides) implements Projection {
    private static final int OLD_SIZE = 10;

    @Override
    public int dimension() {
        return 4;
    }

    @Override
    public double[][] terms(AnalysedEvent event, int n, Slots bins) {
        Subset a = event.in(sides.backward());
        Subset b = event.in(sides.forward());
        return Projection.rows(
                Projection.perPair(event),
                List.of(both(a, b, n, bins), both(a, b, 0, bins)),
                a.sum(n).dot(b.sum(n)),
                a.sum(0).dot(b.sum(0)));
    }

    private static double[] both(Subset a, Subset b, int n, Slots bins) {
        double[] sums = a.pairsWith(b, n, bins);
        double[] mirrored = b.pairsWith(a, n, bins);
        Arrays.setAll(sums, bin -> sums[bin] + mirrored[bin]);
        return sums;
    }

    @Override
    public Measured flow(Means means, int n) {
        return means.correlator(0).over(means.correlator(2).root(2));
    }

    /**
     * Version 1 kept Σ w u·θ, W and W θ_A·θ_B for each bin and harmonic, with θ a side's fit. Any common factor leaves
     * its result as it is, and these make its events weigh about as much as new ones.
     */
    static double[] fromFitsOfEachSide(double[] old, int harmonics) {
        double side = IntStream.range(0, old.length / OLD_SIZE)
                        .mapToDouble(i -> old[i * OLD_SIZE + 2])
                        .sum()
                / harmonics
                / 2;
        return IntStream.range(0, old.length / OLD_SIZE)
                .mapToObj(i -> {
                    double weight = old[i * OLD_SIZE + 2];
                    double own = weight > 0 ? 0.25 / side : 0;
                    double pairs = weight > 0 ? 0.25 / weight : 0;
                    return Averages.mapped(old, i * OLD_SIZE, new double[][] {
                        {own, 0, 0, 0}, {0, own, 0, 0}, {0, 0, pairs, 0}, {0, pairs, 0, 0}
                    });
                })
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
