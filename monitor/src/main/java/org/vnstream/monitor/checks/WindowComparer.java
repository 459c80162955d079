package org.vnstream.monitor.checks;

import java.util.List;
import org.vnstream.avro.Tolerance;
import org.vnstream.monitor.watches.DeclaredChange;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watch;

/**
 * How one check compares windows in one round.
 *
 * @param firingChance under this chance a deviation is significant
 */
record WindowComparer(Watch watch, Tolerance tolerance, double firingChance, DetectorView detector) {
    List<Deviation> compare(Pooled seen, Pooled base) {
        double least = Math.min(smallestStep(), tolerance.getDrift());
        boolean moves = watch.spec().followsDetector() && !base.isEmpty();
        return watch
                .compare(seen.sums(), base.sums(), least, moves ? detector.change(seen, base) : DeclaredChange.NONE)
                .stream()
                .filter(one -> one.area() == null || one.chance() == 1 || !detector.isMended(one.area(), seen, base))
                .toList();
    }

    List<Finding> steps(RecentWindows.Span span, Pooled base) {
        return compare(span.seen(), base).stream()
                .map(step -> Finding.of(step, span, smallestStep(), tolerance.getAlarm(), firingChance, false))
                .toList();
    }

    List<Finding> drifts(RecentWindows.Span span, Pooled base) {
        double alarm = Math.max(tolerance.getAlarm(), 2 * tolerance.getDrift());
        return compare(span.seen(), base).stream()
                .map(drift -> Finding.of(drift, span, tolerance.getDrift(), alarm, firingChance, true))
                .toList();
    }

    double smallestStep() {
        return Math.min(tolerance.getWarning(), tolerance.getAlarm());
    }
}
