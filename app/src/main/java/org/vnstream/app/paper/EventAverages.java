package org.vnstream.app.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.SmearedPlane;
import org.vnstream.estimator.comparison.FisherMatrix;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;

/** The paper's means and variances over events: Tables III, IV, VI, VII and VIII. */
final class EventAverages {
    static final List<Integer> MULTIPLICITIES = List.of(500, 1000, 2000);

    private static final String SHORTCUT =
            " \"MLE\" is the paper's procedure: v2 alone is fitted, with everything else from the event-plane method.";
    private static final String FULL_FIT = "All six parameters, as vnstream fits them.";

    /** By multiplicity: the two-particle mean, the MLE's mean, and their variances. */
    private static final String[][] TABLE_III = {
        {"0.1978", "0.2015", "9.58e-4", "7.77e-4"},
        {"0.1994", "0.2021", "4.78e-4", "3.05e-4"},
        {"0.1997", "0.2014", "2.11e-4", "1.78e-4"}
    };

    private static final String[][] TABLE_IV = {
        {"0.2221", "0.2113", "9.69e-3", "1.11e-2"},
        {"0.2252", "0.2132", "8.86e-3", "1.03e-2"},
        {"0.2252", "0.2135", "8.79e-3", "1.03e-2"}
    };

    /** By multiplicity: the mean and variance of v2, of v3 and of v4. */
    private static final String[][] TABLE_VI = {
        {"0.205", "8.95e-4", "0.0847", "1.11e-3", "0.258", "8.99e-4"},
        {"0.202", "4.16e-4", "0.0843", "4.32e-4", "0.252", "4.31e-4"},
        {"0.202", "2.27e-4", "0.0830", "1.95e-4", "0.252", "2.15e-4"}
    };

    /** The number of events, and the mean and variance of v2. */
    private static final String[][] TABLE_VII = {
        {"500", "0.2023", "4.08e-4"}, {"1000", "0.2022", "4.27e-4"}, {"2000", "0.2026", "4.41e-4"}
    };

    /** π/σ², the multiplicity, and v2 by two particles, MLE and MLE-mod. */
    private static final String[][] TABLE_VIII = {
        {"12", "100", "0.1174", "0.1227", "0.1805"},
        {"12", "500", "0.1171", "0.1198", "0.1794"},
        {"24", "100", "0.1501", "0.1554", "0.2010"},
        {"24", "500", "0.1556", "0.1573", "0.2156"}
    };

    private EventAverages() {}

    private static SimulationSettings.Builder simulation(int multiplicity, SplittableRandom seeds) {
        return SimulationSettings.builder()
                .events(Ensemble.EVENTS)
                .multiplicity(multiplicity)
                .seed(seeds.nextLong());
    }

    private static List<Row> twoMethods(int multiplicity, Ensemble events, String[] printed, String varianceReason) {
        String at = "M = " + multiplicity + ", ";
        return List.of(
                Row.of(at + "v2, two-particle", printed[0], events.twoParticleMean()),
                Row.of(at + "mean v2, MLE", printed[1], Measured.mean(events.ellipticOnly())),
                Row.extra(at + "mean v2, full fit", Measured.mean(events.full(2)), FULL_FIT),
                Row.of(at + "variance, two-particle", printed[2], events.twoParticleVariance()),
                Row.of(at + "variance, MLE", printed[3], Measured.variance(events.ellipticOnly()))
                        .ifItDiffers(varianceReason),
                Row.extra(at + "variance, full fit", Measured.variance(events.full(2)), FULL_FIT));
    }

    static Section tableThree(SplittableRandom seeds) {
        Measured bound = cramerRao(seeds);
        List<Row> rows = new ArrayList<>();
        for (int m = 0; m < MULTIPLICITIES.size(); m++) {
            int multiplicity = MULTIPLICITIES.get(m);
            rows.addAll(twoMethods(
                    multiplicity,
                    new Ensemble(simulation(multiplicity, seeds)),
                    TABLE_III[m],
                    "The paper's procedure is less precise than the full fit, yet the printed variance lies under"
                            + " the full fit's and under the Cramér-Rao bound."));
            rows.add(Row.extra(
                    "M = " + multiplicity + ", Cramér-Rao bound",
                    new Measured(bound.value() / multiplicity, bound.error() / multiplicity, bound.events()),
                    "Over the planes whose density is positive. A fit that the boundary holds back is biased, and can"
                            + " come a little under it."));
        }
        return new Section(
                "table-3",
                "Table III: two-particle correlations against the MLE",
                Ensemble.EVENTS + " events at each multiplicity, in random planes. The paper's v_n make the density dip"
                        + " under zero for some planes, and max(f, 0) is sampled there." + SHORTCUT,
                rows,
                List.of());
    }

    /** The least variance of v2 for one particle. */
    private static Measured cramerRao(SplittableRandom random) {
        return Measured.mean(Stream.generate(
                        () -> SingleEvents.flow(0, random.nextDouble(Azimuth.TURN), random.nextDouble(Azimuth.TURN)))
                .filter(flow -> IntStream.range(0, 2048).allMatch(i -> flow.density(i * Azimuth.TURN / 2048) > 1e-3))
                .limit(300)
                .mapToDouble(flow -> MatrixUtils.inverse(MatrixUtils.createRealMatrix(FisherMatrix.of(flow)))
                        .getEntry(0, 0))
                .toArray());
    }

    static Section tableFour(SplittableRandom seeds) {
        Simulator truths = new Simulator(simulation(0, seeds).v2Sigma(0.1).build());
        double[] truth = IntStream.range(0, 100_000)
                .mapToDouble(i -> truths.event(i).getTruth().get(0).getV())
                .toArray();
        List<Row> rows = new ArrayList<>();
        rows.add(Row.ofExact("True mean of v2", "0.2", Measured.mean(truth))
                .ifItDiffers("Discarding the negative draws raises the mean, as it lowers the variance."));
        rows.add(Row.of("True variance of v2", "8.90e-3", Measured.variance(truth)));

        for (int m = 0; m < MULTIPLICITIES.size(); m++) {
            int multiplicity = MULTIPLICITIES.get(m);
            Ensemble events = new Ensemble(simulation(multiplicity, seeds).v2Sigma(0.1));
            rows.addAll(twoMethods(multiplicity, events, TABLE_IV[m], ""));
        }
        return new Section(
                "table-4",
                "Table IV: the same, with v2 fluctuating",
                "v2 is drawn for each event from a Gaussian of mean 0.2 and variance 0.01, and drawn again if negative."
                        + " A negative two-particle estimate enters the variance as 0." + SHORTCUT,
                rows,
                List.of());
    }

    static Section tableSix(SplittableRandom seeds) {
        String domain = "The paper seems to ask only that the density be positive at the particles: see the next row.";
        List<Row> rows = new ArrayList<>();
        for (int m = 0; m < MULTIPLICITIES.size(); m++) {
            Ensemble events = new Ensemble(simulation(MULTIPLICITIES.get(m), seeds));
            for (int n = 2; n <= 4; n++) {
                String at = "M = " + MULTIPLICITIES.get(m) + ", v" + n + ", ";
                String[] printed = Arrays.copyOfRange(TABLE_VI[m], 2 * n - 4, 2 * n - 2);
                rows.add(Row.of(at + "mean", printed[0], Measured.mean(events.full(n)))
                        .ifItDiffers(domain));
                rows.add(Row.of(
                        at + "mean, positive at particles", printed[0], Measured.mean(events.positiveAtParticles(n))));
                rows.add(Row.of(at + "variance", printed[1], Measured.variance(events.full(n)))
                        .ifItDiffers(domain));
                rows.add(Row.of(
                        at + "variance, positive at particles",
                        printed[1],
                        Measured.variance(events.positiveAtParticles(n))));
            }
        }
        return new Section(
                "table-6",
                "Table VI: the six-parameter fit against multiplicity",
                "vnstream fits over densities that are nowhere negative. Each printed value is also set beside a fit that"
                        + " keeps the density positive at the particles only, as a general optimiser would.",
                rows,
                List.of());
    }

    static Section tableSeven(SplittableRandom seeds) {
        List<Row> rows = new ArrayList<>();
        for (String[] printed : TABLE_VII) {
            Ensemble events = new Ensemble(simulation(1000, seeds).events(Integer.parseInt(printed[0])));
            String at = "N = " + printed[0] + ", ";
            rows.addAll(bothFits(at + "mean v2", printed[1], events, Measured::mean));
            rows.addAll(bothFits(at + "variance", printed[2], events, Measured::variance));
        }
        return new Section(
                "table-7",
                "Table VII: the MLE against the number of events",
                "N events of 1000 particles." + SHORTCUT + " The paper's variance for N = 1000 is the same quantity as"
                        + " that for M = 1000 in Table III, where it is printed far smaller.",
                rows,
                List.of());
    }

    /** For a printed value that rests on as many events as ours. */
    private static List<Row> bothFits(
            String quantity, String printed, Ensemble events, Function<double[], Measured> moment) {
        Measured stated = moment.apply(events.ellipticOnly());
        Measured loose = moment.apply(events.positiveAtParticles(2));
        return List.of(
                Row.of(quantity + ", MLE", printed, stated, stated.error())
                        .ifItDiffers(
                                "This table seems to come from Table VI's fit, not the stated one: see the next row."),
                Row.of(quantity + ", six parameters, positive at particles", printed, loose, loose.error()));
    }

    static Section tableEight(SplittableRandom seeds) {
        List<Row> rows = new ArrayList<>();
        for (String[] printed : TABLE_VIII) {
            double variance = Math.PI / Integer.parseInt(printed[0]);
            Ensemble events =
                    new Ensemble(simulation(Integer.parseInt(printed[1]), seeds).planeVariance(variance));
            String at = "σ² = π/" + printed[0] + ", M = " + printed[1] + ", ";
            rows.add(Row.of(at + "two-particle", printed[2], events.twoParticleMean()));
            rows.add(Row.of(at + "MLE", printed[3], Measured.mean(events.ellipticOnly())));
            double[] mod = events.ofFullFit(fit ->
                    SmearedPlane.withKnownVariance(fit.harmonic(2), variance).v());
            rows.add(Row.of(at + "MLE-mod", printed[4], Measured.mean(mod))
                    .ifItDiffers("Ours is told σ². The paper fits it too, which angles cannot do."));
        }
        return new Section(
                "table-8",
                "Table VIII: a plane that is smeared for each particle",
                "The true v2 is 0.2. Drawing Ψ2 for each particle gives exactly the density of v2 exp(−2σ²), so the"
                        + " likelihood depends on that product alone, and a fit of both ends wherever its optimiser stops."
                        + " With σ² known, MLE-mod scales the fit back, and its noise bias with it." + SHORTCUT,
                rows,
                List.of());
    }
}
