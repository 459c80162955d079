package org.vnstream.benchmarks.alerts;

import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.processor.checks.ClassWatch;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;

/**
 * The checks' rates at the LHC-like point, with windows of 1000 events of 1000 particles. Every trial is a new run that
 * takes its baseline from its own first ten windows.
 *
 * @param pooledEvents see {@link Windows}
 */
@SuppressWarnings("EnumOrdinal") // Each scenario only needs a seed of its own.
public record AlertStudy(int pooledEvents) {
    /** Short runs make for many baselines, whose own errors are part of the rate. */
    private static final int WINDOWS_IN_A_RUN = 100;

    /** A detector at which nothing is wrong. */
    enum Healthy {
        PLAIN,
        FLUCTUATING_V2,
        KNOWN_G2
    }

    /** A fault of 5%, the alert that it should raise, and the windows that this may take. */
    enum Trouble {
        SECTOR_ON_BIN_EDGES(sector(100), AlertKind.ACCEPTANCE, 3),
        SECTOR_BETWEEN_BIN_EDGES(sector(105), AlertKind.ACCEPTANCE, 3),
        V2_UP(new Fault.FlowShift(0, Long.MAX_VALUE, 2, 1.05), AlertKind.FLOW_DRIFT, 5),
        V2_DOWN(new Fault.FlowShift(0, Long.MAX_VALUE, 2, 0.95), AlertKind.FLOW_DRIFT, 5);

        @SuppressWarnings("ImmutableEnumChecker") // Faults are records.
        private final Fault fault;

        private final AlertKind kind;
        private final int windows;

        Trouble(Fault fault, AlertKind kind, int windows) {
            this.fault = fault;
            this.kind = kind;
            this.windows = windows;
        }

        private static Fault sector(double degrees) {
            return new Fault.WeakSector(0, Long.MAX_VALUE, Math.toRadians(degrees), Math.toRadians(degrees + 20), 0.95);
        }
    }

    /** Takes the events in each pool, the healthy windows in each scenario, and the trials of each fault. */
    public static void main(String[] args) {
        AlertStudy study = new AlertStudy(args.length > 0 ? Integer.parseInt(args[0]) : 200_000);
        int windows = args.length > 1 ? Integer.parseInt(args[1]) : 100_000;
        int trials = args.length > 2 ? Integer.parseInt(args[2]) : 1000;
        for (Healthy scenario : Healthy.values()) {
            long alerts = study.falseAlerts(scenario, windows);
            double limit = new ChiSquaredDistribution(2.0 * alerts + 2).inverseCumulativeProbability(0.95) / 2;
            System.out.printf(
                    Locale.ROOT,
                    "%-24s %d false alerts in %,d windows: under %.2f in 10,000, at 95%% confidence%n",
                    scenario,
                    alerts,
                    windows,
                    limit * 1e4 / windows);
        }
        study.caughtShares(trials)
                .forEach((trouble, shares) -> System.out.printf(
                        Locale.ROOT,
                        "%-24s caught within 1 to %d windows, in %d trials: %s%n",
                        trouble,
                        trouble.windows,
                        trials,
                        Arrays.stream(shares)
                                .mapToObj(share -> String.format(Locale.ROOT, "%.1f%%", 100 * share))
                                .toList()));
    }

    /** Alerts of any kind that fire in that many judged windows. */
    long falseAlerts(Healthy scenario, int judgedWindows) {
        RunSettings settings = Defaults.settings();
        SimulationSettings.Builder simulation = lhcLike();
        if (scenario == Healthy.FLUCTUATING_V2) {
            simulation.besselGaussian(Map.of(2, 0.03));
        } else if (scenario == Healthy.KNOWN_G2) {
            simulation.detector(Acceptance.paperSmooth());
            settings.setAcceptance(new AcceptanceSpec(AcceptanceKind.PAPER_SMOOTH, List.of()));
        }
        Windows windows = new Windows(settings, simulation, 1L + scenario.ordinal(), pooledEvents);
        long alerts = 0;
        for (int judged = 0; judged < judgedWindows; judged += WINDOWS_IN_A_RUN) {
            ClassWatch watch = withBaseline(settings, windows);
            for (int i = judged; i < Math.min(judgedWindows, judged + WINDOWS_IN_A_RUN); i++) {
                alerts += fired(watch, windows).size();
            }
        }
        return alerts;
    }

    /** For each fault, the share of trials in which it is caught within one window, two, and so on. */
    Map<Trouble, double[]> caughtShares(int trials) {
        RunSettings settings = Defaults.settings();
        Windows healthy = new Windows(settings, lhcLike(), 10, pooledEvents);
        Map<Trouble, double[]> shares = new EnumMap<>(Trouble.class);
        for (Trouble trouble : Trouble.values()) {
            Windows faulty =
                    new Windows(settings, lhcLike().fault(trouble.fault), 11L + trouble.ordinal(), pooledEvents);
            int[] caught = new int[trouble.windows];
            for (int trial = 0; trial < trials; trial++) {
                ClassWatch watch = withBaseline(settings, healthy);
                // Healthy windows just before a fault dilute it in the pooled ones, as they would in a run.
                fired(watch, healthy);
                fired(watch, healthy);
                boolean found = false;
                for (int window = 0; window < trouble.windows; window++) {
                    found = found || fired(watch, faulty).contains(trouble.kind);
                    caught[window] += found ? 1 : 0;
                }
            }
            shares.put(
                    trouble,
                    Arrays.stream(caught)
                            .mapToDouble(count -> (double) count / trials)
                            .toArray());
        }
        return shares;
    }

    private static SimulationSettings.Builder lhcLike() {
        return SimulationSettings.builder().flow(SimulationSettings.LHC_FLOW).multiplicity(1000);
    }

    private static ClassWatch withBaseline(RunSettings settings, Windows windows) {
        ClassWatch watch = new ClassWatch("study", "all", 1, settings, null);
        while (watch.baseline() == null) {
            fired(watch, windows);
        }
        return watch;
    }

    private static List<AlertKind> fired(ClassWatch watch, Windows windows) {
        return watch.judge(windows.next(), ClassWatch.Extent.FULL, Instant.EPOCH).stream()
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .map(Alert::getKind)
                .toList();
    }
}
