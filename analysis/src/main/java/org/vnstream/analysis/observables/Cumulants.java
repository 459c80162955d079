package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Tuples;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.estimator.TrackProducts;

/** v_n{2}, v_n{4} and v_n{6}, in narrow bins. Within one, an event counts by its weighted number of tuples. */
final class Cumulants implements Observable {
    static final String TITLE = "Higher cumulants";

    /** A root turns 1 error of a cumulant into 4 or 6, so that of mere noise would look like a measurement. */
    private static final double LEAST_SIGNIFICANCE = 2;

    private static final int TWO = 0;
    private static final int FOUR = 2;
    private static final int SIX = 4;

    private final Layout layout;
    private final int n;
    private final Averages tuples;

    /** Of the sum over pairs and of their count, for ⟨2⟩³ from distinct events. */
    private final int cubes;

    Cumulants(int n, boolean weighted) {
        this.n = n;
        layout = new Layout("cumulants.v" + n, Cumulants::withSixParticles);
        tuples = new Averages(layout, 6, weighted);
        cubes = layout.counters(2);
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
        Tuples.addProducts(products, 0);
        Tuples.addProducts(products, n);
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.cell(event.narrowBin);
        Tuples flow = event.tracks.tuples(n);
        Tuples count = event.tracks.tuples(0);
        double[] terms = new double[6];
        for (int k = 2; k <= Math.min(6, event.tracks.size()); k += 2) {
            terms[k - 2] = flow.of(k);
            terms[k - 1] = count.of(k);
        }
        tuples.add(sums, event.weight, terms);
        for (int i = 0; i < 2; i++) {
            double term = event.weight * terms[TWO + i];
            sums[cubes + i] += term * term * term;
        }
    }

    @Override
    public void report(Cells own, Report report) {
        // After a restart the count of events can arrive before their bins.
        if (own.all().isEmpty()) {
            return;
        }
        List<Measured> merged = NarrowBins.merge(own, layout, tuples, this::cumulants);
        report.under("Flow").of(n).root("cumulant2", "v_n{2}", merged.get(0));
        Section section = report.under(TITLE).of(n);
        section.value("signedCumulant4", "c_n{4}", merged.get(1));
        // Pooled sums keep the meaning that format version 1 gave them.
        boolean pooled = own.all().lastKey() == NarrowBins.POOLED;
        root(section, "cumulant4", "v_n{4}", merged.get(1).times(-1), 4, pooled);
        section.value("signedCumulant6", "c_n{6}", merged.get(2));
        root(section, "cumulant6", "v_n{6}", merged.get(2).times(0.25), 6, false);
        if (report.wholeRun && own.all().containsKey(NarrowBins.POOLED)) {
            report.warn(
                    "Cumulants are pooled over the class, so flow that varies within it fakes v_n{4} and SC. Use narrow classes, or replay without --pooled-cumulants.");
        }
    }

    /** Reports the k-th root of what should be v_n^k, or why there is none. */
    static void root(Section section, String name, String label, Measured power, int k, boolean however) {
        if (however ? power.value() > 0 : power.significance() >= LEAST_SIGNIFICANCE) {
            section.value(name, label, power.root(k));
            return;
        }
        String reason = power.significance() <= -LEAST_SIGNIFICANCE
                ? "Its cumulant has the wrong sign for a root."
                : "Its cumulant is within 2 errors of zero, where a root would only show noise.";
        section.missing(name, label, Double.isFinite(power.significance()) ? reason : Report.TOO_FEW);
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
