package org.vnstream.monitor.watches;

import org.apache.commons.math3.special.Beta;

/** The statistics of counting events. */
public final class Shares {
    private Shares() {}

    /** The chance of {@code part} or more among {@code whole} events, if their true share were {@code limit}. */
    public static double chanceOf(double part, double whole, double limit) {
        return part <= limit * whole || limit >= 1 ? 1 : Beta.regularizedBeta(limit, part, whole - part + 1);
    }

    /** A share of the events against its limit. {@code what} says what they did. */
    static Deviation aboveLimit(double part, double whole, double limit, String what) {
        double share = part / whole;
        return new Deviation(
                "",
                share,
                0,
                Math.abs(sigmas(part, whole, 0, Double.MAX_VALUE)),
                chanceOf(part, whole, limit),
                null,
                () -> Deviation.say(
                        "%.0f of the last %.0f events %s: %.1f%%, against a limit of %.1f%%.",
                        part, whole, what, 100 * share, 100 * limit));
    }

    /** The standard error of a rise in a share that would just be significant. */
    static double errorOfRise(double usual, double whole, double usualWhole) {
        double inverse = 1 / whole + 1 / usualWhole;
        return Deviation.SIGNIFICANT * inverse + Math.sqrt(usual * inverse);
    }

    /** The difference of two shares in standard errors. Both get the larger variance, which suits rare events. */
    static double sigmas(double part, double whole, double usualPart, double usualWhole) {
        double seen = part / whole;
        double usual = usualPart / usualWhole;
        return (seen - usual)
                / Math.sqrt(Math.max(seen * (1 - seen), usual * (1 - usual)) * (1 / whole + 1 / usualWhole)
                        + 1 / (whole * whole));
    }
}
