package org.vnstream.app.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.ChiSquared;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.TestResults;
import org.vnstream.estimator.comparison.FisherMatrix;
import org.vnstream.producer.simulation.Simulator;

/** What the paper shows of single events: Tables I, II and V, and the Fisher matrix. */
final class SingleEvents {
    private static final List<String> PARAMETERS = List.of("v2", "v3", "v4", "Ψ2", "Ψ3", "Ψ4");
    private static final double[] TRUTH = {0.2, 0.08, 0.25, 2.25, 0.0323, 0.925};
    private static final String[] TABLE_I = {"0.228", "0.0782", "0.253", "2.36", "0.0461", "0.966"};
    private static final double[][] FISHER = {
        {2.148, 0.479, 0.106, -0.247, -0.015, 0.579},
        {0.479, 3.140, 0.479, -0.107, -0.038, 0.239},
        {0.106, 0.479, 2.819, -0.208, -0.065, 0.084},
        {-0.247, -0.107, -0.208, 0.655, 0.024, -0.348},
        {-0.015, -0.038, -0.065, 0.024, 0.155, 0.004},
        {0.579, 0.239, 0.084, -0.348, 0.004, 2.915}
    };
    private static final int MULTIPLICITY = 1000;

    /** Table V by multiplicity: the true planes, those of the event-plane method, and those of the fit. */
    private static final String[][] TABLE_V = {
        {"1.185", "1.519", "0.682", "1.130", "1.774", "0.685", "1.134", "1.849", "0.659"},
        {"2.943", "1.695", "1.272", "2.986", "1.844", "1.242", "2.983", "1.864", "1.245"},
        {"2.435", "1.389", "0.802", "2.462", "1.389", "0.797", "2.458", "1.408", "0.790"}
    };

    private SingleEvents() {}

    /** The paper's v_n in these planes. */
    static Flow flow(double psi2, double psi3, double psi4) {
        return Flow.of(
                new Harmonic(2, TRUTH[0], psi2), new Harmonic(3, TRUTH[1], psi3), new Harmonic(4, TRUTH[2], psi4));
    }

    private static Flow tableOneFlow() {
        return flow(TRUTH[3], TRUTH[4], TRUTH[5]);
    }

    private static List<FlowFit> fits(Flow flow, int multiplicity, int events, SplittableRandom seeds) {
        FlowFitter fitter = new FlowFitter(Ensemble.FULL);
        return IntStream.range(0, events)
                .mapToObj(event ->
                        fitter.fit(Particles.of(Simulator.azimuths(flow, multiplicity, seeds.nextLong())), flow))
                .toList();
    }

    /** The same plane, moved by whole periods to lie nearest to another. */
    private static double nearest(double psi, int n, double other) {
        return other + Math.IEEEremainder(psi - other, Azimuth.TURN / n);
    }

    static Section tableOne(SplittableRandom seeds) {
        FlowFit fit = fits(tableOneFlow(), MULTIPLICITY, 1, seeds).get(0);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < PARAMETERS.size(); i++) {
            FittedHarmonic harmonic = fit.harmonic(2 + i % 3);
            Measured ours = i < 3
                    ? new Measured(harmonic.v(), harmonic.vError(), 1)
                    : new Measured(nearest(harmonic.psi(), harmonic.n(), TRUTH[i]), harmonic.psiError(), 1);
            rows.add(Row.of(PARAMETERS.get(i) + " (true " + TRUTH[i] + ")", TABLE_I[i], ours, ours.error())
                    .ifItDiffers("These are two different events."));
        }
        return new Section(
                "table-1",
                "Table I: the fit of one event",
                "The paper's event is not published, so this is another event of 1000 particles from the same density."
                        + " Both values scatter by the fit's error.",
                rows,
                List.of());
    }

    static Section tableTwo(SplittableRandom seeds) {
        List<FlowFit> fits = fits(tableOneFlow(), MULTIPLICITY, Ensemble.EVENTS, seeds);
        List<String> names = List.of("Wald", "Likelihood ratio", "Score");
        List<String> printed = List.of("4.981", "2.061", "6.394");
        List<Function<TestResults, Optional<ChiSquared>>> tests =
                List.of(TestResults::wald, TestResults::likelihoodRatio, TestResults::score);
        Chart.Bins bins = new Chart.Bins(25, 25);
        ChiSquaredDistribution expected = new ChiSquaredDistribution(PARAMETERS.size());
        List<Chart.Series> series = new ArrayList<>();
        series.add(Chart.Series.of(
                "χ², 6 degrees of freedom",
                Chart.Style.POINTS,
                bins.centres().stream()
                        .mapToDouble(x -> expected.probability(x - 0.5, x + 0.5))
                        .toArray()));
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < tests.size(); i++) {
            var test = tests.get(i);
            Function<FlowFit, ChiSquared> result =
                    fit -> Optional.ofNullable(fit.tests().get(Hypothesis.TRUTH))
                            .flatMap(test)
                            .orElseThrow();
            double[] statistics = Ensemble.values(fits, fit -> result.apply(fit).statistic());
            Measured mean = Measured.mean(statistics);
            rows.add(Row.of(names.get(i) + ", ours the mean", printed.get(i), mean, mean.errorWith(1)));
            rows.add(Row.extra(
                    names.get(i) + ", share rejected at 5%",
                    Measured.mean(Ensemble.values(fits, fit -> result.apply(fit).pValue() < 0.05 ? 1 : 0)),
                    "A χ² gives 0.05."));
            series.add(bins.density(names.get(i), statistics));
        }
        RealVector shift = new ArrayRealVector(IntStream.range(0, TRUTH.length)
                .mapToDouble(i -> Double.parseDouble(TABLE_I[i]) - TRUTH[i])
                .toArray());
        double wald = MULTIPLICITY
                * shift.dotProduct(MatrixUtils.createRealMatrix(FISHER).operate(shift));
        rows.add(Row.of("Wald, from Table I and the printed Fisher matrix", printed.get(0), Measured.exact(wald), 0)
                .ifItDiffers("The printed value does not follow from the paper's own numbers."));
        return new Section(
                "table-2",
                "Table II: the three tests",
                "Each printed value is one draw from a χ² distribution, so it is set beside the mean of " + fits.size()
                        + " events from Table I's density, and judged by their spread.",
                rows,
                List.of(new Chart(
                        "Tests against the truth",
                        "statistic",
                        "probability density",
                        bins.centres(),
                        List.of(),
                        series)));
    }

    static Section fisherMatrix() {
        double[][] ours = FisherMatrix.of(tableOneFlow());
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < ours.length; i++) {
            for (int j = i; j < ours.length; j++) {
                String printed = String.format(Locale.ROOT, "%.3f", FISHER[i][j]);
                rows.add(Row.of(PARAMETERS.get(i) + ", " + PARAMETERS.get(j), printed, Measured.exact(ours[i][j]), 0)
                        .ifItDiffers("Not the integral at Table I's true values."));
            }
        }
        return new Section(
                "fisher-matrix",
                "The Fisher matrix",
                "The information of one particle at Table I's true values, by quadrature, so ours has no statistical"
                        + " error. The paper does not say how it found its matrix. The matrix is symmetric.",
                rows,
                List.of());
    }

    static Section tableFive(SplittableRandom seeds) {
        List<Row> rows = new ArrayList<>();
        for (int m = 0; m < TABLE_V.length; m++) {
            String[] printed = TABLE_V[m];
            double[] planes = IntStream.range(0, 3)
                    .mapToDouble(h -> Double.parseDouble(printed[h]))
                    .toArray();
            int multiplicity = EventAverages.MULTIPLICITIES.get(m);
            List<FlowFit> fits = fits(flow(planes[0], planes[1], planes[2]), multiplicity, Row.PAPER_EVENTS, seeds);
            for (int h = 0; h < 3; h++) {
                int n = h + 2;
                double truth = planes[h];
                String name = "M = " + multiplicity + ", Ψ" + n + " (true " + printed[h] + "), ";
                rows.add(oneOf(
                        name + "event-plane method",
                        printed[3 + h],
                        Ensemble.values(
                                fits,
                                fit -> nearest(
                                        fit.qVectors()
                                                .orElseThrow()
                                                .eventPlane(n)
                                                .psi(),
                                        n,
                                        truth))));
                rows.add(oneOf(
                        name + "MLE",
                        printed[6 + h],
                        Ensemble.values(fits, fit -> nearest(fit.harmonic(n).psi(), n, truth))));
            }
        }
        return new Section(
                "table-5",
                "Table V: event planes",
                "One event for each multiplicity, in the paper's true planes. The error is the scatter of 1000 such events.",
                rows,
                List.of());
    }

    private static Row oneOf(String quantity, String printed, double[] events) {
        double scatter = Measured.mean(events).errorWith(1);
        return Row.of(quantity, printed, new Measured(events[0], scatter, 1), scatter)
                .ifItDiffers("These are two different events.");
    }
}
