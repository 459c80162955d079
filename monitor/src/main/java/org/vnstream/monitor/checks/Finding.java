package org.vnstream.monitor.checks;

import java.util.Comparator;
import org.vnstream.avro.AlertLevel;
import org.vnstream.monitor.watches.Deviation;

/** A deviation of some windows, weighed against the tolerances and against chance. */
record Finding(Deviation deviation, RecentWindows.Span span, Grade grade, AlertLevel level, boolean isDrift) {
    /** An alert clears far below where it fires, so that it does not flap. */
    private static final double LINGERING_CHANCE = 0.01;

    private static final double SUSPECT_CHANCE = 1e-3;

    /** The clearest and gravest first. The newest window has the present size of a fault, which pooling dilutes. */
    static final Comparator<Finding> ORDER = Comparator.comparing(Finding::grade)
            .thenComparing(finding -> !finding.isDrift)
            .thenComparing(finding -> !finding.isPooled())
            .thenComparing(finding -> finding.level == AlertLevel.ALARM)
            .thenComparingDouble(finding -> finding.deviation.sigmas())
            .reversed();

    /** In ascending order. */
    enum Grade {
        HEALTHY,
        /** Enough to keep an alert firing. */
        LINGERING,
        /** Enough to hold the baseline still. */
        DOUBTFUL,
        /** Enough to stay out of a first baseline, and to make its consequences wait. */
        SUSPECT,
        /** Both significant and larger than the tolerance. */
        BAD
    }

    static Finding of(
            Deviation deviation,
            RecentWindows.Span span,
            double warning,
            double alarm,
            double firingChance,
            boolean isDrift) {
        double size = Math.abs(deviation.size());
        // A fault whose size lies near the tolerance is over only when it is clearly under that.
        Grade grade =
                size + 2 * deviation.error() >= warning / (isDrift ? 1.1 : 1.5) && deviation.chance() < LINGERING_CHANCE
                        ? Grade.LINGERING
                        : Grade.HEALTHY;
        if (size >= warning && deviation.chance() < LINGERING_CHANCE) {
            grade = deviation.chance() < firingChance
                    ? Grade.BAD
                    : deviation.chance() < SUSPECT_CHANCE ? Grade.SUSPECT : Grade.DOUBTFUL;
        }
        return new Finding(deviation, span, grade, size >= alarm ? AlertLevel.ALARM : AlertLevel.WARNING, isDrift);
    }

    Finding atMost(Grade most) {
        return reaches(most) ? new Finding(deviation, span, most, level, isDrift) : this;
    }

    boolean isPooled() {
        return span.seen().windows() > 1;
    }

    boolean reaches(Grade least) {
        return grade.compareTo(least) >= 0;
    }

    String sentence() {
        return deviation.sentence().get() + (isDrift ? " That is against the reference, or the run's start." : "");
    }
}
