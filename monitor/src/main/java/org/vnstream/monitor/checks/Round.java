package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.List;
import org.vnstream.avro.Alert;

/**
 * The judgement of one window.
 *
 * @param acceptance that in force, as {@link DeclaredMaps#inForceAt} gives it
 * @param firingChance under this chance a deviation is significant
 * @param alerts takes those that fire or clear
 */
record Round(
        String run,
        long startMs,
        long endMs,
        long acceptance,
        RunChecks.Extent extent,
        Instant now,
        double firingChance,
        DetectorView detector,
        List<Alert> alerts) {
    Instant start() {
        return Instant.ofEpochMilli(startMs);
    }

    /** This round for an earlier stretch of time, which had no events. */
    Round over(long fromMs, long toMs) {
        return new Round(run, fromMs, toMs, acceptance, RunChecks.Extent.FULL, now, firingChance, detector, alerts);
    }
}
