package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.stream.Stream;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.schemas.VnstreamException;

/**
 * r_n = V(a,b) / √(V(a,a) V(b,b)) between bins of pt, with V the mean of cos n(φ_a − φ_b) over pairs across the gap. It
 * is 1 if all bins share one flow vector but for its size, and less if their planes or sizes fluctuate apart.
 */
final class Factorisation implements Observable {
    private static final int MAX_BINS = 12;

    private final Layout layout;
    private final int n;
    private final Sides sides;
    private final Binning binning;

    /** For each bin a, and each bin under it. */
    private final Averages[][] pairs;

    Factorisation(int n, Sides sides, Binning binning, boolean weighted) {
        int bins = binning.edges().ranges();
        if (bins < 2 || bins > MAX_BINS) {
            throw new VnstreamException("--factorisation needs 2 to " + MAX_BINS + " bins of pt, not " + bins);
        }
        this.n = n;
        this.sides = sides;
        this.binning = binning;
        layout = new Layout("factorisation.v" + n);
        pairs = new Averages[bins][];
        Arrays.setAll(
                pairs,
                a -> Stream.generate(() -> new Averages(layout, 6, weighted))
                        .limit(a)
                        .toArray(Averages[]::new));
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[][] flow = across(event, n);
        double[][] count = across(event, 0);
        for (int a = 1; a < pairs.length; a++) {
            for (int b = 0; b < a; b++) {
                pairs[a][b].add(
                        own.only(),
                        event.weight,
                        flow[a][b] + flow[b][a],
                        count[a][b] + count[b][a],
                        flow[a][a],
                        count[a][a],
                        flow[b][b],
                        count[b][b]);
            }
        }
    }

    /** By the bin on the backward side, and that on the forward one. */
    private double[][] across(AnalysedEvent event, int order) {
        Subset backward = event.in(sides.backward());
        Subset forward = event.in(sides.forward());
        Complex[] ahead = new Complex[pairs.length];
        Arrays.setAll(ahead, b -> forward.sum(order, binning.slots(), b));
        double[][] sums = new double[pairs.length][pairs.length];
        for (int a = 0; a < sums.length; a++) {
            Complex own = backward.sum(order, binning.slots(), a);
            Arrays.setAll(sums[a], b -> own.dot(ahead[b]) * Projection.perPair(event));
        }
        return sums;
    }

    @Override
    public void report(ObservableSums own, Report report) {
        Section section =
                report.under("Factorisation ratio r" + n).in("factorisation").of(n);
        for (int a = 1; a < pairs.length; a++) {
            double[] values = new double[pairs.length];
            double[] errors = new double[pairs.length];
            Arrays.fill(values, Double.NaN);
            for (int b = 0; b < a; b++) {
                Means means = pairs[a][b].means(own.only());
                Measured ratio = means.correlator(0)
                        .over(means.correlator(2)
                                .root(2)
                                .times(means.correlator(4).root(2)));
                values[b] = ratio.value();
                errors[b] = ratio.error();
            }
            String bin = binning.edges().name(a);
            section.series(bin, "with " + bin + " GeV", binning.axis(), values, errors);
        }
    }
}
