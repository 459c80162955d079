package org.vnstream.app.paper;

import java.math.BigDecimal;

/**
 * One of our numbers, beside the printed one if there is one.
 *
 * @param quantity what it is
 * @param printed the paper's value with the digits that it has there, or empty
 * @param ours our value
 * @param distance how many errors apart they are, or NaN
 * @param note why they differ, or what the number is for
 */
record Row(String quantity, String printed, Measured ours, double distance, String note) {
    /** Values agree up to this many errors apart. */
    static final double TOLERANCE = 3;

    /** Where the paper does not give its number of events, this one, which it gives elsewhere, is assumed. */
    static final int PAPER_EVENTS = 1000;

    /** Against a printed mean or variance over the paper's usual number of events. */
    static Row of(String quantity, String printed, Measured ours) {
        return of(quantity, printed, ours, ours.errorWith(PAPER_EVENTS));
    }

    /** The distance allows for our error, the printed value's own, and its rounding. */
    static Row of(String quantity, String printed, Measured ours, double printedError) {
        BigDecimal value = new BigDecimal(printed);
        double rounding = value.ulp().doubleValue() / Math.sqrt(12);
        double error = Math.hypot(Math.hypot(ours.error(), printedError), rounding);
        return new Row(quantity, printed, ours, Math.abs(ours.value() - value.doubleValue()) / error, "");
    }

    /** Against a value that has no error, and is not rounded. */
    static Row ofExact(String quantity, String printed, Measured ours) {
        return new Row(
                quantity, printed, ours, Math.abs(ours.value() - Double.parseDouble(printed)) / ours.error(), "");
    }

    /** A number that the paper does not print. */
    static Row extra(String quantity, Measured ours, String note) {
        return new Row(quantity, "", ours, Double.NaN, note);
    }

    /** The reason to give if they turn out to differ. */
    Row ifItDiffers(String reason) {
        return differs() ? new Row(quantity, printed, ours, distance, reason) : this;
    }

    boolean differs() {
        return distance > TOLERANCE;
    }

    String verdict() {
        if (printed.isEmpty()) {
            return "";
        }
        return differs() ? "differs" : "agrees";
    }

    String explanation() {
        return differs() && note.isEmpty() ? "No cause is known." : note;
    }
}
