package org.vnstream.benchmarks.alerts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;

/**
 * How seldom the checks fire on a healthy fill, and how soon they name a fault. Every trial is a new run with the default
 * settings, which takes its baseline from its own first ten windows.
 *
 * @param pooledEvents see {@link Pool}
 */
public record AlertStudy(int pooledEvents) {
    private static final List<Integer> WINDOW_SIZES = List.of(100, 5000, 500_000);
    private static final int EVENTS = 1000;

    /** Takes the events in each pool, the healthy fills of each size, and the trials of each fault. */
    public static void main(String[] args) {
        AlertStudy study = new AlertStudy(args.length > 0 ? Integer.parseInt(args[0]) : 30_000);
        int fills = args.length > 1 ? Integer.parseInt(args[1]) : 100;
        int trials = args.length > 2 ? Integer.parseInt(args[2]) : 1000;
        study.named(trials)
                .forEach((trouble, shares) -> System.out.printf(
                        Locale.ROOT,
                        "%-28s named within 1 to %d windows, in %d trials: %s%n",
                        trouble.name(),
                        trouble.windows(),
                        trials,
                        Arrays.stream(shares)
                                .mapToObj(share -> String.format(Locale.ROOT, "%.1f%%", 100 * share))
                                .toList()));
        HealthyFills healthy = new HealthyFills(study.pooledEvents);
        for (int size : WINDOW_SIZES) {
            List<Alert> alerts = healthy.alerts(fills, HealthyFills.WINDOWS, size);
            System.out.printf(
                    Locale.ROOT,
                    "%,d events a window: %d of %d healthy fills had an alert%n",
                    size,
                    alerts.size(),
                    fills);
            alerts.forEach(alert -> System.out.println("  " + alert.getReason()));
        }
    }

    /** For each fault, the share of trials in which it is named, and nothing else is, within one window, two, and so on. */
    Map<Trouble, double[]> named(int trials) {
        RunSettings settings = Defaults.settings();
        Map<Boolean, Pool> healthy = Stream.of(false, true)
                .parallel()
                .collect(Collectors.toMap(
                        lhcLike -> lhcLike, lhcLike -> new Pool(settings, beam(lhcLike), pooledEvents)));
        List<double[]> shares = Trouble.ALL.parallelStream()
                .map(trouble -> {
                    Pool before = Objects.requireNonNull(healthy.get(trouble.lhcLike()));
                    Pool after = new Pool(settings, beam(trouble.lhcLike()).fault(trouble.fault()), pooledEvents);
                    double[] named = new double[trouble.windows()];
                    for (int trial = 0; trial < trials; trial++) {
                        Shift shift = new Shift(settings, 1_000_000L * Trouble.ALL.indexOf(trouble) + trial);
                        List<Alert> alerts = new ArrayList<>();
                        // Healthy windows just before a fault dilute it in the pooled ones, as they would in a run.
                        for (int window = -settings.getBaselineWindows() - 2; window < trouble.windows(); window++) {
                            Pool pool = window < 0 ? before : after;
                            alerts.addAll(shift.next(
                                    window < 0 ? 1 : trouble.copies(),
                                    (random, draw) -> pool.draw(EVENTS, Integer.MAX_VALUE, random, draw)));
                            if (window >= 0 && trouble.isNamedBy(alerts)) {
                                named[window]++;
                            }
                        }
                    }
                    return Arrays.stream(named).map(count -> count / trials).toArray();
                })
                .toList();
        Map<Trouble, double[]> byTrouble = new LinkedHashMap<>();
        Trouble.ALL.forEach(trouble -> byTrouble.put(trouble, shares.get(byTrouble.size())));
        return byTrouble;
    }

    private static SimulationSettings.Builder beam(boolean lhcLike) {
        return lhcLike
                ? SimulationSettings.builder().flow(SimulationSettings.LHC_FLOW).multiplicity(1000)
                : SimulationSettings.lhcPbPb();
    }
}
