package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** The share of the events in each class and from each trigger. A new trigger is no fault, and one that fades is. */
final class Mix implements Watch {
    private static final int CLASSES = 32;

    private final Supplier<List<String>> classNames;
    private final Tally counts = new Tally("mix", 1 + CLASSES + Strata.TRIGGERS) {
        @Override
        public void add(AnalysedEvent event, ObservableSums own) {
            if (classNames.get().size() > 1 || event.event.getTrigger() != null) {
                double[] cell = own.only();
                cell[0]++;
                cell[1 + event.classIndex()] += event.classIndex() > 0 ? 1 : 0;
                if (event.event.getTrigger() != null) {
                    cell[1 + CLASSES + Strata.triggerOf(event)]++;
                }
            }
        }
    };

    Mix(Supplier<List<String>> classNames) {
        this.classNames = classNames;
    }

    @Override
    public Spec spec() {
        return new Spec(
                "Mix of classes and triggers",
                "",
                AlertKind.FLOW_DRIFT,
                new Tolerance("mix", 0.5, 0.9, Watches.NEVER),
                Against.OWN_BASELINE,
                false,
                Map.of("duplicatedEvents", ANY));
    }

    @Override
    public List<Observable> observables() {
        return List.of(counts);
    }

    @Override
    public double[] observe(Window window) {
        return counts.cellOf(window);
    }

    @Override
    public boolean isWellFormed(double[] vector) {
        return vector.length == counts.layout.size();
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        int[] kinds = IntStream.range(1, base.length)
                .filter(kind -> base[kind] > 0
                        && (kind > CLASSES + Strata.NAMED
                                || kind <= classNames.get().size()))
                .toArray();
        return Arrays.stream(kinds)
                .mapToObj(kind -> {
                    double share = seen[kind] / seen[0];
                    double usual = base[kind] / base[0];
                    double sigmas = Math.min(0, Shares.sigmas(seen[kind], seen[0], base[kind], base[0]));
                    String name = kind <= CLASSES
                            ? "The class " + classNames.get().get(kind - 1)
                            : "One trigger, which --classes trigger: would name,";
                    return Deviation.normal(
                            Math.min(0, share / usual - 1),
                            Math.sqrt((1 - usual) / usual * (1 / seen[0] + 1 / base[0])),
                            sigmas,
                            kinds.length,
                            null,
                            () -> Deviation.say(
                                    "The mix has changed. %s has %.1f%% of the last %.0f events, against %.1f%%.",
                                    name, 100 * share, seen[0], 100 * usual));
                })
                .sorted(Comparator.comparingDouble(Deviation::sigmas).reversed())
                .toList();
    }
}
