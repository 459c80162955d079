package org.vnstream.processor.coverage;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.checks.Alerts;
import org.vnstream.monitor.watches.Deviation;

/** NO_DATA: fires when an open run goes idle, unless a pause has been announced. */
public final class SilenceCheck {
    /** It clears only after this many events without going idle again, so that a trickle does not make it flap. */
    private static final int EVENTS_TO_CLEAR = 10;

    private static final String PAUSED = "A pause has been announced.";

    private SilenceCheck() {}

    /**
     * Fires or clears the alert in the ledger, and returns what is to be published.
     *
     * @param closed whether the run is no longer open
     */
    public static List<Alert> update(String run, RunLedger ledger, RunSettings settings, boolean closed, Instant now) {
        boolean paused = !closed && isPaused(ledger, settings, now);
        ledger.setChanged(ledger.getChanged() || paused != ledger.getPaused());
        ledger.setPaused(paused);
        Alert firing = ledger.getSilenceAlert();
        if (firing == null && ledger.getIdle() && !closed && !paused) {
            String reason = Deviation.say(
                    "No event has come for %d s, after %d events.", settings.getIdleMs() / 1000, ledger.getEvents());
            ledger.setSilenceAlert(
                    Alerts.firing(run, "all", AlertKind.NO_DATA, occasion(ledger, settings, now), reason, now));
            ledger.getSilenceAlert().setCheck("silence");
            ledger.getSilenceAlert().setLevel(AlertLevel.ALARM);
            return List.of(ledger.getSilenceAlert());
        }
        boolean resumed = !ledger.getIdle() && ledger.getEvents() - ledger.getEventsWhenIdle() >= EVENTS_TO_CLEAR;
        if (firing != null && (closed || resumed || paused)) {
            ledger.setSilenceAlert(null);
            String how = resumed ? "Events came again." : paused ? PAUSED : "The run is no longer open.";
            return List.of(Alerts.resolved(firing, how, now));
        }
        return List.of();
    }

    /** Whether the clock alone will begin or end a pause, so that the run must not sleep. */
    public static boolean isWaiting(RunLedger ledger, RunSettings settings, Instant now) {
        return ledger.getPaused()
                || Conditions.changes(settings).stream()
                        .anyMatch(change -> change.getPausedUntil() != null
                                && change.getTime().toEpochMilli() > reachedMs(ledger, now));
    }

    /**
     * Without events, collision time is taken to go on with the clock. A pause can begin only at the edge of a window, so the
     * beam may stop one window before it. After a pause, the beam has the idle time to return.
     */
    private static boolean isPaused(RunLedger ledger, RunSettings settings, Instant now) {
        long reachedMs = reachedMs(ledger, now);
        long graceMs = Math.min(settings.getIdleMs(), reachedMs - ledger.getLastWindowEndMs());
        LongStream timesMs = ledger.getIdle()
                ? LongStream.of(reachedMs - graceMs, reachedMs, reachedMs + settings.getWindowMs())
                : LongStream.of(reachedMs);
        return timesMs.anyMatch(timeMs ->
                Conditions.pausedUntil(settings, Instant.ofEpochMilli(timeMs)).isPresent());
    }

    private static long reachedMs(RunLedger ledger, Instant now) {
        long sentMs = Objects.requireNonNullElse(ledger.getNewestSentMs(), now.toEpochMilli());
        return ledger.getLastWindowEndMs() - 1 + Math.max(0, now.toEpochMilli() - sentMs);
    }

    /** A silence that outlasts a pause is another alert than the one that the pause ended. */
    private static String occasion(RunLedger ledger, RunSettings settings, Instant now) {
        return ledger.getEvents()
                + Conditions.changes(settings).stream()
                        .filter(change -> change.getPausedUntil() != null
                                && change.getTime().toEpochMilli() <= reachedMs(ledger, now))
                        .map(Change::getId)
                        .collect(Collectors.joining());
    }

    public static CheckStatus status(RunLedger ledger, boolean ended) {
        if (ledger.getSilenceAlert() != null) {
            return new CheckStatus(
                    AlertKind.NO_DATA,
                    Verdict.ALERT,
                    ledger.getSilenceAlert().getReason(),
                    "silence",
                    AlertLevel.ALARM);
        }
        if (ledger.getPaused()) {
            return new CheckStatus(AlertKind.NO_DATA, Verdict.NOT_JUDGED, PAUSED, "pause", null);
        }
        if (ledger.getEvents() == 0 || (ledger.getIdle() && !ended)) {
            return new CheckStatus(AlertKind.NO_DATA, Verdict.NOT_JUDGED, "No events are coming.");
        }
        return new CheckStatus(AlertKind.NO_DATA, Verdict.GOOD, ended ? "The run has ended." : "Events are coming.");
    }
}
