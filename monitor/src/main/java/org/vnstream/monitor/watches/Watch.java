package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** One watched quantity. To add one, list it in {@link Watches}; {@link MeanWatch} does most of the work for a mean. */
public interface Watch {
    /** What it is compared with. */
    enum Against {
        /** A fixed limit, so that a run that starts badly is bad. */
        LIMIT,
        /** The rolling baseline, and the reference until that is complete. */
        BASELINE,
        /** The rolling baseline alone. It differs between healthy runs, so a reference shows only drift. */
        OWN_BASELINE
    }

    /**
     * What the checks need to know of it.
     *
     * @param unit of its changes; empty for a share
     * @param tolerance the defaults, under the name of the check
     * @param byClass whether it is watched in every class, or only in "all"
     * @param causes the checks whose faults move it too
     */
    record Spec(
            String title,
            String unit,
            AlertKind kind,
            Tolerance tolerance,
            Against against,
            boolean byClass,
            List<String> causes) {
        public String name() {
            return tolerance.getCheck();
        }
    }

    /** The sums of one window and class, with its counts of events. {@code small} are among the rejected. */
    record Window(Sums sums, long fitted, long small, long rejected) {}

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
     */
    List<Deviation> compare(double[] seen, double[] base, double tolerance);

    /** The newest window alone shows a large fault at once, and pooled with those before it shows a small one. */
    default List<Deviation> compareRecent(List<double[]> recent, double[] base, double tolerance) {
        List<Deviation> all = new ArrayList<>(compare(recent.get(recent.size() - 1), base, tolerance));
        if (recent.size() > 1) {
            compare(Vectors.sum(recent), base, tolerance).forEach(deviation -> all.add(deviation.pooled()));
        }
        return all;
    }

    /** Whether finite numbers from a user's file can be compared with. */
    default boolean isWellFormed(double[] vector) {
        return vector.length > 1;
    }

    /** What a reader should know if these events become the baseline. */
    default Optional<String> caveat(double[] base) {
        return Optional.empty();
    }
}
