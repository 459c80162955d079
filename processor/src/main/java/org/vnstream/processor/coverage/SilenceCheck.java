package org.vnstream.processor.coverage;

import java.time.Instant;
import java.util.List;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.checks.Alerts;
import org.vnstream.monitor.watches.Deviation;

/** NO_DATA: fires when an open run goes idle. */
public final class SilenceCheck {
    /** It clears only after this many events without going idle again, so that a trickle does not make it flap. */
    private static final int EVENTS_TO_CLEAR = 10;

    private SilenceCheck() {}

    /**
     * Fires or clears the alert in the ledger, and returns what is to be published.
     *
     * @param closed whether the run is no longer open
     */
    public static List<Alert> update(String run, RunLedger ledger, RunSettings settings, boolean closed, Instant now) {
        Alert firing = ledger.getSilenceAlert();
        if (firing == null && ledger.getIdle() && !closed) {
            String reason = Deviation.say(
                    "No event has come for %d s, after %d events.", settings.getIdleMs() / 1000, ledger.getEvents());
            ledger.setSilenceAlert(Alerts.firing(run, "all", AlertKind.NO_DATA, ledger.getEvents(), reason, now));
            ledger.getSilenceAlert().setCheck("silence");
            ledger.getSilenceAlert().setLevel(AlertLevel.ALARM);
            return List.of(ledger.getSilenceAlert());
        }
        boolean resumed = !ledger.getIdle() && ledger.getEvents() - ledger.getEventsWhenIdle() >= EVENTS_TO_CLEAR;
        if (firing != null && (closed || resumed)) {
            ledger.setSilenceAlert(null);
            return List.of(Alerts.resolved(firing, resumed ? "Events came again." : "The run is no longer open.", now));
        }
        return List.of();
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
        if (ledger.getEvents() == 0 || (ledger.getIdle() && !ended)) {
            return new CheckStatus(AlertKind.NO_DATA, Verdict.NOT_JUDGED, "No events are coming.");
        }
        return new CheckStatus(AlertKind.NO_DATA, Verdict.GOOD, ended ? "The run has ended." : "Events are coming.");
    }
}
