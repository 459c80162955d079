package org.vnstream.benchmarks.alerts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.Losses;

/** Draws the faults of a random shift. Their times are in windows. */
final class RandomFaults {
    /** A fault that only a baseline can show begins after the run has had so many windows without any. */
    private static final int HEALTHY_FIRST = 15;

    /**
     * One fault.
     *
     * @param until {@link Integer#MAX_VALUE} for a hole that stays, and has to be corrected
     * @param make gives it from the numbers of its first event and of the one after its last
     */
    record Planned(String name, double from, double until, BiFunction<Long, Long, Fault> make) {
        boolean isIn(int window) {
            return from < window + 1 && until > window;
        }

        @Override
        public String toString() {
            return Deviation.say(
                    "%s from window %.1f%s",
                    name, from, until >= Integer.MAX_VALUE ? " on" : Deviation.say(" to %.1f", until));
        }
    }

    private final Random random;
    private final int lastWindow;

    /** Every fault begins by {@code lastWindow}, and all but holes that stay are over by then. */
    RandomFaults(Random random, int lastWindow) {
        this.random = random;
        this.lastWindow = lastWindow;
    }

    /** From none to three. */
    List<Planned> draw() {
        List<Planned> faults = new ArrayList<>();
        int count = random.nextInt(4);
        int holes = (int) random.doubles(count).filter(coin -> coin < 0.5).count();
        IntStream.range(0, holes).forEach(unused -> faults.add(hole()));
        // Until the run has had a baseline, the others are such as only a reference could reveal.
        int earliest = IntStream.range(HEALTHY_FIRST, lastWindow)
                .filter(end -> IntStream.range(end - HEALTHY_FIRST, end)
                        .allMatch(window -> faults.stream().noneMatch(fault -> fault.isIn(window))))
                .findFirst()
                .orElse(lastWindow);
        for (int i = holes; i < count; i++) {
            faults.add(earliest < lastWindow ? other(between(earliest, lastWindow)) : hole());
        }
        return faults;
    }

    /** A third are there from the first event, and half stay. */
    private Planned hole() {
        double from = random.nextInt(3) == 0 ? 0 : between(0, lastWindow);
        double until = random.nextBoolean() ? Integer.MAX_VALUE : between(from, lastWindow);
        double low = between(0, 360);
        double width = between(10, 50);
        double efficiency = random.nextBoolean() ? 0 : between(0, 0.9);
        Fault.WeakSector sector =
                new Fault.WeakSector(0, 0, Math.toRadians(low), Math.toRadians(low + width), efficiency);
        String name = Deviation.say("%.0f° to %.0f° at %.2f", low, low + width, efficiency);
        if (random.nextInt(3) > 0) {
            return new Planned(
                    name,
                    from,
                    until,
                    (first, end) -> new Fault.WeakSector(first, end, sector.low(), sector.high(), efficiency));
        }
        double eta = between(-0.8, 0.4);
        double height = between(0.4, 0.8);
        Losses patch = (phi, pt, own, charge, z) -> own > eta && own < eta + height ? sector.efficiencyAt(phi) : 1;
        return new Planned(
                Deviation.say("%s in η %.2f to %.2f", name, eta, eta + height),
                from,
                until,
                (first, end) -> new Fault.Loss(first, end, patch));
    }

    private Planned other(double from) {
        double until = between(from, lastWindow);
        int kind = random.nextInt(10);
        if (kind < 2) {
            int n = 2 + kind;
            double factor = random.nextBoolean() ? between(0.5, 0.9) : between(1.1, n == 2 ? 1.5 : 2);
            return new Planned(
                    Deviation.say("v%d times %.2f", n, factor),
                    from,
                    until,
                    (first, end) -> new Fault.FlowShift(first, end, n, factor));
        }
        if (kind < 4) {
            Losses lost = kind == 2
                    ? (phi, pt, eta, charge, z) -> eta > 0.6 ? 0 : 1
                    : (phi, pt, eta, charge, z) -> charge < 0 ? 0.5 : 1;
            return new Planned(
                    kind == 2 ? "η over 0.6 dead" : "half the negative tracks lost",
                    from,
                    until,
                    (first, end) -> new Fault.Loss(first, end, lost));
        }
        Map.Entry<Fault.Kind, Double> change = List.of(
                        Map.entry(Fault.Kind.TRACK_LOSS, between(0.05, 0.4)),
                        Map.entry(Fault.Kind.PT_SCALE, between(1.03, 1.2)),
                        Map.entry(Fault.Kind.DOUBLED_TRACKS, between(0.02, 0.2)),
                        Map.entry(Fault.Kind.DOUBLED_EVENTS, between(0.3, 1)),
                        Map.entry(Fault.Kind.PILE_UP, between(0.03, 0.2)),
                        Map.entry(Fault.Kind.VERTEX_SHIFT, between(2, 6)))
                .get(kind - 4);
        return new Planned(
                Deviation.say("%s %.2f", change.getKey().word(), change.getValue()),
                from,
                until,
                (first, end) -> new Fault.Change(first, end, change.getKey(), change.getValue()));
    }

    private double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }
}
