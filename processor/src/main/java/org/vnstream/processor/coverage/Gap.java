package org.vnstream.processor.coverage;

import java.time.Instant;
import java.util.Locale;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Verdict;
import org.vnstream.monitor.checks.Alerts;

/**
 * What can keep a run's events from being judged. A cause is listed before its consequences, because only the first gap
 * gets an alert.
 */
enum Gap {
    /** Records keep coming for a run that has ended. */
    REFUSED(AlertKind.NO_DATA, false),
    /** Kafka deleted records unread, or sums were not written. */
    LOST(AlertKind.NO_DATA, false),
    /** A partition is not being read. */
    STALLED(AlertKind.NO_DATA, false),
    /** Events are rejected without a window. */
    REJECTED(AlertKind.FIT_QUALITY, true),
    /** Records name no run. */
    UNNAMED(AlertKind.FIT_QUALITY, false),
    /** Events come after their window was judged. */
    LATE(AlertKind.NO_DATA, true),
    /** Events come, and no window closes. */
    UNCLOSED(AlertKind.NO_DATA, false);

    final AlertKind kind;

    /** Whether the gap is a share of the events. Only more events can show that such a gap is over. */
    final boolean isShare;

    Gap(AlertKind kind, boolean isShare) {
        this.kind = kind;
        this.isShare = isShare;
    }

    static Gap of(CheckStatus status) {
        return valueOf(status.getCheck().toUpperCase(Locale.ROOT));
    }

    /** The name of the check is published and stored, so it must not change. */
    CheckStatus status(String reason) {
        return new CheckStatus(kind, Verdict.ALERT, reason, name().toLowerCase(Locale.ROOT), AlertLevel.ALARM);
    }

    /**
     * The alert of a gap. Its id comes from the present time, since a gap depends on the wall clock. The time is
     * negated, so that the id differs from that of a silence, which comes from a count of events.
     */
    @SuppressWarnings("EnumOrdinal") // It only keeps two ids of one moment apart.
    static Alert alert(String run, CheckStatus cause, Instant now) {
        long occasion = -(now.toEpochMilli() * values().length + of(cause).ordinal());
        Alert alert = Alerts.firing(run, "all", cause.getKind(), Long.toString(occasion), cause.getReason(), now);
        alert.setCheck(cause.getCheck());
        alert.setLevel(cause.getLevel());
        return alert;
    }
}
