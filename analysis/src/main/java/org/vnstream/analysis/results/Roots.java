package org.vnstream.analysis.results;

import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.statistics.Measured;

/**
 * Reports the root of a measured power, such as v_n{4} from −c_n{4}. A fourth root makes 1 error of noise look like 4,
 * and a report has dozens of cumulants. So a root is given only where its power is far from zero, and otherwise its
 * upper limit is.
 */
public final class Roots {
    private static final int LEAST_ERRORS = 4;

    /** A limit has the name of its result and then this ending. */
    public static final String LIMIT = "Limit";

    private static final String LIMITS = "Upper limits at 95%, where no root is given";

    /** A normal value lies more than this many errors under its truth in 5% of all cases. */
    private static final double ERRORS_AT_95 = 1.6449;

    private Roots() {}

    /** Reports the k-th root of what should be v_n^k, or else why there is none, and its limit. */
    public static void report(Section section, String name, String label, Measured power, int k) {
        report(section, name, label, power, k, whyNone(power));
    }

    /** The same, given the reason if there is to be no root. */
    public static void report(
            Section section, String name, String label, Measured power, int k, @Nullable String reason) {
        if (reason == null) {
            section.value(name, label, power.root(k));
            return;
        }
        section.missing(name, label, reason);
        double limit = upperLimit(power, 1.0 / k);
        if (Double.isFinite(limit)) {
            section.under(LIMITS).value(name + LIMIT, limitLabel(label), limit, Double.NaN);
        }
    }

    public static String limitLabel(String label) {
        return "upper limit of " + label;
    }

    /** Why a power has no root. Null if it has one. */
    public static @Nullable String whyNone(Measured power) {
        double errors = power.significance();
        if (!Double.isFinite(errors)) {
            return Report.TOO_FEW;
        }
        if (errors <= -LEAST_ERRORS) {
            return "What stands under its root has the wrong sign, as non-flow can make it.";
        }
        return errors >= LEAST_ERRORS
                ? null
                : "What stands under its root is within " + LEAST_ERRORS
                        + " errors of zero, where a root would only show noise.";
    }

    /**
     * The limit at 95% of a root, whose exponent lies between 0 and 1. A negative power counts as 0, so that a lucky
     * fluctuation cannot claim more than the events can tell. It is NaN for a power that is far under zero, which is no flow.
     */
    public static double upperLimit(Measured power, double exponent) {
        return power.significance() > -LEAST_ERRORS
                ? Math.pow(Math.max(0, power.value()) + ERRORS_AT_95 * power.error(), exponent)
                : Double.NaN;
    }
}
