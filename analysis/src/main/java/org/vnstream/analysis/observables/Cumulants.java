package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.TupleSum;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Roots;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.TrackProducts;

/** v_n{2}, v_n{4} and v_n{6}, in narrow bins. Within one, an event counts by its weighted number of tuples. */
final class Cumulants implements Observable {
    static final String TITLE = "Higher cumulants";

    private static final int TWO = 0;
    private static final int FOUR = 2;
    private static final int SIX = 4;

    private final Layout layout;
    private final int n;
    private final Averages tuples;

    /** Over 2, 4 and 6 tracks: each sum of the flow is followed by the count of its tuples. */
    private final List<TupleSum> terms = new ArrayList<>();

    /** Where the cubes of the sum over pairs and of their count are summed. ⟨2⟩³ from distinct events needs them. */
    private final int cubes;

    Cumulants(int n, TupleSums sums, boolean weighted) {
        this.n = n;
        layout = new Layout("cumulants.v" + n, Cumulants::withSixParticles);
        tuples = new Averages(layout, 6, weighted);
        cubes = layout.counters(2);
        terms.addAll(List.of(sums.of(n, -n), sums.of(0, 0)));
        terms.addAll(List.of(sums.of(n, n, -n, -n), sums.of(0, 0, 0, 0)));
        terms.addAll(List.of(sums.of(n, n, n, -n, -n, -n), sums.of(0, 0, 0, 0, 0, 0)));
    }

    private static double[] withSixParticles(double[] old) {
        double[][] matrix = new double[6][5];
        IntStream.range(0, 4).forEach(i -> matrix[i][i] = 1);
        double[] moments = Averages.mapped(old, 0, matrix);
        return Arrays.copyOf(moments, moments.length + 2);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        terms.forEach(term -> term.addProducts(products));
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.bin(event.narrowBin);
        double[] values = new double[terms.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] =
                    terms.get(i).size() <= event.tracks.size() ? terms.get(i).real(event.tracks) : 0;
        }
        tuples.add(sums, event.weight, values);
        for (int i = 0; i < 2; i++) {
            double term = event.weight * values[TWO + i];
            sums[cubes + i] += term * term * term;
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        // After a restart the count of events can arrive before their bins.
        if (own.all().isEmpty()) {
            return;
        }
        List<Measured> merged = NarrowBins.merge(own, layout, tuples, this::cumulants);
        report.under("Flow").of(n).root("cumulant2", "v_n{2}", merged.get(0));
        Section section = report.under(TITLE).of(n);
        section.value("signedCumulant4", "c_n{4}", merged.get(1));
        Measured fourth = merged.get(1).times(-1);
        Roots.report(section, "cumulant4", "v_n{4}", fourth, 4);
        section.value("signedCumulant6", "c_n{6}", merged.get(2));
        Measured sixth = merged.get(2).times(0.25);
        String reason = Roots.whyNone(sixth);
        // Flow shows more clearly in c_n{4}, and in a class of 100 events the noise of c_n{6} often reaches 4 errors.
        if (reason == null && Roots.whyNone(fourth) != null) {
            reason = "The fourth root is not given, so this one would only show noise.";
        }
        Roots.report(section, "cumulant6", "v_n{6}", sixth, 6, reason);
        if (report.wholeRun && own.all().containsKey(NarrowBins.POOLED)) {
            report.warn(
                    "Cumulants are pooled over the class, so flow that varies within it fakes v_n{4} and SC. Use narrow classes, or replay without --pooled-cumulants.");
        }
    }

    private List<Measured> cumulants(NarrowBins.Bin bin) {
        Means means = bin.means();
        Measured two = means.correlator(TWO);
        Measured cube = bin.pooled()
                ? bin.product(TWO, TWO).times(two)
                : means.distinctCube(TWO, bin.sums()[cubes]).over(means.distinctCube(TWO + 1, bin.sums()[cubes + 1]));
        return List.of(
                two,
                means.correlator(FOUR).minus(bin.product(TWO, TWO).times(2)),
                means.correlator(SIX)
                        .minus(bin.product(FOUR, TWO).times(9))
                        .plus(cube.times(12))
                        .withLessVariance(curvature(two, means.correlator(FOUR))));
    }

    /**
     * What the second derivatives of c_n{6} add to its variance, ½ tr (HΣ)². An error from the gradient at the measured
     * means counts that twice, which in a thin bin with little flow makes it a fifth too large.
     */
    private static double curvature(Measured two, Measured four) {
        Measured byTwo = two.times(72 * two.value()).minus(four.times(9));
        Measured byFour = two.times(-9);
        return (Math.pow(byTwo.covarianceWith(two), 2)
                        + 2 * byTwo.covarianceWith(four) * byFour.covarianceWith(two)
                        + Math.pow(byFour.covarianceWith(four), 2))
                / 2;
    }
}
