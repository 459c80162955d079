package org.vnstream.processor.coverage;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.monitor.checks.Alerts;
import org.vnstream.monitor.watches.Deviation;

/**
 * Fires while records that name no run keep coming. It belongs to no run, because their producer may never have opened
 * one.
 */
public final class UnnamedCheck {
    /** In place of a run's name. */
    private static final String NO_RUN = "(no run)";

    private static final int RECORDS_TO_FIRE = 10;
    private static final long QUIET_MS_TO_CLEAR = 20_000;

    private long records;
    private long quietMs;
    private String reason = "";

    /** Takes a partition's notes on the records of no run. */
    public void note(PartitionNotes notes) {
        records += notes.getRefused();
        quietMs = 0;
        reason = Coverage.commonest(notes.getReasons());
    }

    /** Lets time pass, and returns the alert if it fires or clears. */
    public Optional<Alert> update(@Nullable Alert firing, long elapsedMs, Instant now) {
        quietMs += elapsedMs;
        if (quietMs >= QUIET_MS_TO_CLEAR) {
            records = 0;
            return Optional.ofNullable(firing).map(alert -> Alerts.resolved(alert, "That has stopped.", now));
        }
        if (firing != null || records < RECORDS_TO_FIRE) {
            return Optional.empty();
        }
        String sentence = Deviation.say(
                "%d records were rejected whose key and value name no run, as here: %s.", records, reason);
        return Optional.of(Gap.alert(NO_RUN, Gap.UNNAMED.status(sentence), now));
    }
}
