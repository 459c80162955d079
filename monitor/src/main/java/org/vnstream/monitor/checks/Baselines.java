package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.monitor.watches.Watch;

/** One watched quantity in one class: its recent windows, and what they are compared with. */
final class Baselines {
    private static final int RECENT_WINDOWS = 3;

    /** A step that leaves the quantity within this many errors of its origin is a return, and no fault. */
    private static final double AT_ORIGIN = 3;

    private final Watch watch;
    private final double[] reference;
    private final int wanted;
    private final List<double[]> recent = new ArrayList<>();
    private final List<Long> startsMs = new ArrayList<>();
    private double[] pool = Vectors.NONE;
    private double[] rolling = Vectors.NONE;
    private double[] origin = Vectors.NONE;
    private int gathered;

    /** {@code wanted} is the number of windows in a baseline. */
    Baselines(Watch watch, double[] reference, int wanted, @Nullable WatchMemory saved) {
        this.watch = watch;

        this.reference = reference;
        this.wanted = watch.spec().against() == Watch.Against.LIMIT ? 0 : wanted;
        if (saved != null) {
            saved.getRecent().forEach(window -> recent.add(Vectors.decode(window)));
            pool = Vectors.decode(saved.getPool());
            rolling = Vectors.decode(saved.getRolling());
            origin = Vectors.decode(saved.getOrigin());
            gathered = saved.getGathered();
            startsMs.addAll(saved.getStartsMs());
        }
    }

    WatchMemory memory(List<FaultTrack> faults) {
        return new WatchMemory(
                Vectors.encode(pool),
                recent.stream().map(Vectors::encode).toList(),
                Vectors.encode(rolling),
                gathered,
                Vectors.encode(origin),
                faults,
                List.copyOf(startsMs));
    }

    /** Adds a window to those that wait to be judged, and returns their events. */
    long pool(double[] window, Instant start) {
        if (pool.length == 0 || startsMs.isEmpty()) {
            startsMs.add(start.toEpochMilli());
            startsMs.subList(0, Math.max(0, startsMs.size() - RECENT_WINDOWS - 1))
                    .clear();
        }
        pool = Vectors.plus(1, pool, window);
        return Math.round(Vectors.at(pool, 0));
    }

    /** Where the window began that came before those which show a deviation. A fault may have begun late in it. */
    long beganMs(Deviation deviation) {
        return startsMs.get(deviation.isPooled() ? 0 : Math.max(0, startsMs.size() - 2));
    }

    int gathered() {
        return gathered;
    }

    boolean isComplete() {
        return gathered >= wanted;
    }

    boolean hasReference() {
        return reference.length > 0;
    }

    double[] origin() {
        return origin;
    }

    long recentEvents() {
        return Math.round(recent.stream().mapToDouble(window -> window[0]).sum());
    }

    /** Judges the pooled windows. The first sighting is the one to plot. Empty if there is nothing to compare with. */
    List<Sighting> judge(Tolerance tolerance, double firingChance) {
        recent.add(pool);
        pool = Vectors.NONE;
        double least = Math.min(tolerance.getWarning(), Math.min(tolerance.getAlarm(), tolerance.getDrift()));
        double[] start = reference.length > 0 ? reference : origin;
        List<Deviation> drifts = start.length > 0 ? watch.compareRecent(recent, start, least) : List.of();
        List<Deviation> steps = isComplete()
                ? watch.compareRecent(recent, rolling, least)
                : watch.spec().against() == Watch.Against.BASELINE ? drifts : List.of();
        // A reference may be small, lack η, or differ a little in health, so it cannot excuse a step.
        List<Deviation> away =
                hasReference() && origin.length > 0 ? watch.compareRecent(recent, origin, least) : drifts;
        List<Sighting> sightings = new ArrayList<>();
        for (Deviation step : steps) {
            boolean returns = !away.isEmpty()
                    && away.stream().noneMatch(drift -> agree(step, drift) && drift.sigmas() > AT_ORIGIN);
            sightings.add(
                    returns
                            ? new Sighting(step, Sighting.Grade.HEALTHY, AlertLevel.WARNING, false)
                            : Sighting.ofStep(step, tolerance, firingChance));
        }
        drifts.forEach(drift -> sightings.add(Sighting.ofDrift(drift, tolerance, firingChance)));
        return sightings;
    }

    /** Whether the newest window has moved on, the same way, from those just before it. */
    boolean isSudden(Deviation deviation, Tolerance tolerance, double firingChance) {
        if (recent.size() < 2 || wanted == 0) {
            return false;
        }
        return watch
                .compare(
                        recent.get(recent.size() - 1),
                        Vectors.sum(recent.subList(0, recent.size() - 1)),
                        tolerance.getWarning())
                .stream()
                .anyMatch(step -> agree(step, deviation)
                        && Sighting.ofStep(step, tolerance, firingChance).grade() == Sighting.Grade.BAD);
    }

    /**
     * Moves on after a judgement. A window enters a complete baseline only once it is no longer recent, and the older ones
     * then fade, so that it remembers as many as it began with.
     *
     * @param healthy whether the baseline may follow
     */
    void roll(boolean healthy) {
        if (!isComplete() && healthy) {
            rolling = Vectors.plus(1, rolling, recent.get(recent.size() - 1));
            if (++gathered == wanted) {
                origin = rolling;
                recent.clear();
            }
        } else if (isComplete() && wanted > 0 && healthy && recent.size() == RECENT_WINDOWS) {
            rolling = Vectors.plus(1 - 1.0 / wanted, rolling, recent.get(0));
        }
        if (recent.size() == RECENT_WINDOWS) {
            recent.remove(0);
        }
    }

    private static boolean agree(Deviation a, Deviation b) {
        return a.size() * b.size() > 0 && a.touches(b.area());
    }
}
