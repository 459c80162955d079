package org.vnstream.processor.checks;

import org.apache.commons.math3.special.Beta;

/** Watches the share of events that are rejected. It needs no baseline: a run that starts badly is bad. */
final class FitQualityCheck {
    private FitQualityCheck() {}

    /** The chance is that of this many rejections or more if the true share were just at the limit. */
    static Finding examine(long fitted, long rejected, double limit) {
        double chance = rejected == 0 || limit >= 1 ? 1 : Beta.regularizedBeta(limit, (double) rejected, fitted + 1.0);
        long events = fitted + rejected;
        return new Finding(
                chance,
                Finding.say(
                        "%d of the last %d events were rejected: %.1f%%, against a limit of %.1f%%.",
                        rejected, events, 100.0 * rejected / events, 100 * limit),
                null);
    }
}
