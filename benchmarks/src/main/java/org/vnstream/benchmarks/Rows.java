package org.vnstream.benchmarks;

import java.math.BigDecimal;
import java.util.Locale;

/** Prints what a benchmark has measured. */
public final class Rows {
    private Rows() {}

    /** One line, whatever the locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values).stripTrailing());
    }

    /** The words for a figure that should not exceed its target. */
    public static String atMost(double measured, double target) {
        return verdict(measured <= target, target, "less");
    }

    /** The words for a figure that should reach its target. */
    public static String atLeast(double measured, double target) {
        return verdict(measured >= target, target, "more");
    }

    private static String verdict(boolean met, double target, String side) {
        return "target: " + BigDecimal.valueOf(target).stripTrailingZeros().toPlainString() + " or " + side
                + (met ? "" : ", MISSED");
    }
}
