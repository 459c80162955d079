package org.vnstream.monitor.watches;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Area;
import org.vnstream.avro.Tolerance;

/** One watched quantity. To add one, list it in {@link Watches}; {@link MeanWatch} does most of the work for a mean. */
public interface Watch {
    /** The effect of a cause that can explain a change of any size. */
    double ANY = Double.POSITIVE_INFINITY;

    /** What it is compared with. */
    enum Against {
        /** A fixed limit, so that a run that starts badly is bad. */
        LIMIT,
        /** The acceptance and masks in force, so that the same holds. */
        DECLARED,
        /** The rolling baseline, and the reference until that is complete. */
        BASELINE,
        /** The rolling baseline alone. It differs between healthy runs, so a reference shows only drift. */
        OWN_BASELINE,
        /** The rolling baseline alone, in every window that the clock passes, however few its events. */
        CLOCK;

        public boolean hasBaseline() {
            return this != LIMIT && this != DECLARED;
        }
    }

    /**
     * What the checks need to know of it.
     *
     * @param unit of its changes; empty for a share
     * @param tolerance the defaults, under the name of the check
     * @param byClass whether it is watched in every class, or only in "all"
     * @param causes the checks whose faults move it too, each with the largest effect of a fault of weight 1
     */
    record Spec(
            String title,
            String unit,
            AlertKind kind,
            Tolerance tolerance,
            Against against,
            boolean byClass,
            Map<String, Double> causes) {
        public String name() {
            return tolerance.getCheck();
        }

        /** Whether a change of the acceptance or the masks moves it. */
        public boolean followsDetector() {
            return causes.containsKey(MapWatch.NAME) || causes.containsKey(CalibrationWatch.NAME);
        }
    }

    /** The sums of one window and class, with its counts of events. {@code small} are among the rejected. */
    record Window(Sums sums, long fitted, long small, long rejected) {}

    /**
     * A fault that another check has told of.
     *
     * @param weight as in {@link Deviation#weight}
     */
    record Cause(String check, double weight, @Nullable Area area) {}

    Spec spec();

    /** What it keeps of each event. */
    default List<Observable> observables() {
        return List.of();
    }

    /**
     * A window as numbers that are pooled by adding. The first is its count of events, and zeros at the end may be
     * left off. They are stored. Empty if the events lack the column.
     */
    double[] observe(Window window);

    /**
     * How some events lie against a baseline. The first deviation is the one to plot while all is well. Empty if the two
     * have too little in common.
     *
     * @param tolerance the smallest change that is of interest
     * @param declared how the acceptance in force differs between the two
     */
    List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared);

    /**
     * The largest change of a deviation's quantity that a cause explains.
     *
     * @param window the newest
     */
    default double explained(Deviation deviation, Cause cause, Window window, double[] base) {
        double effect = spec().causes().getOrDefault(cause.check(), 0.0);
        return effect == ANY ? ANY : effect * cause.weight();
    }

    /** Whether finite numbers from a user's file can be compared with. */
    default boolean isWellFormed(double[] vector) {
        return vector.length > 1;
    }
}
