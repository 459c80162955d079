package org.vnstream.processor.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.math3.distribution.TDistribution;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Moments;

/** How far one quantity, over some recent events, lies from its baseline. */
record Shift(String quantity, Baseline span, Moments seen, Moments expected) {
    /** Largest first; ties, as between equal statistics, go by name so that a replay gives the same reason. */
    static final Comparator<Shift> LARGEST_FIRST = Comparator.<Shift>comparingDouble(shift -> -Math.abs(shift.sigmas()))
            .thenComparing(Shift::quantity);

    /** Under this many events a mean is too far from normal for a p-value of one in a million. */
    private static final int LEAST_EVENTS = 30;

    /** The shifts of the chosen quantities over each span, largest first. */
    static List<Shift> all(List<Baseline> spans, Baseline baseline, Predicate<String> chosen) {
        return spans.stream()
                .flatMap(span -> span.getQuantities().keySet().stream()
                        .filter(chosen)
                        .flatMap(quantity -> of(quantity, span, baseline).stream()))
                .sorted(LARGEST_FIRST)
                .toList();
    }

    static Optional<Shift> of(String quantity, Baseline span, Baseline baseline) {
        Moments seen = span.getQuantities().get(quantity);
        Moments expected = baseline.getQuantities().get(quantity);
        if (seen == null || expected == null) {
            return Optional.empty();
        }
        boolean comparable = Math.min(seen.getCount(), expected.getCount()) >= LEAST_EVENTS
                // A dead sector is empty in both.
                && seen.getVariance() + expected.getVariance() > 0;
        return comparable ? Optional.of(new Shift(quantity, span, seen, expected)) : Optional.empty();
    }

    /**
     * The difference over its error, the baseline's included. Both means get the larger of the two variances: for a
     * skewed quantity a sample that lacks its tail has too low a mean and too low a variance at once, and its own
     * variance would make that look significant.
     */
    double sigmas() {
        double variance = Math.max(seen.getVariance(), expected.getVariance());
        return (seen.getMean() - expected.getMean())
                / Math.sqrt(variance * (1.0 / seen.getCount() + 1.0 / expected.getCount()));
    }

    /** The chance of a shift this large, either way, among that many quantities of a healthy run (Bonferroni). */
    double chanceAmong(int quantities) {
        double dof = Math.min(seen.getCount(), expected.getCount()) - 1.0;
        return Math.min(1, quantities * 2 * new TDistribution(null, dof).cumulativeProbability(-Math.abs(sigmas())));
    }
}
