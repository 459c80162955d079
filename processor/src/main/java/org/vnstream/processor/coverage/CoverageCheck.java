package org.vnstream.processor.coverage;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.RunCoverage;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.checks.Alerts;

/**
 * The rule above all other checks: a verdict is good only while nearly all of the run's recent events have been judged,
 * and recently. Otherwise one alert names the cause. All that it must remember is in the ledger.
 */
public final class CoverageCheck {
    private static final long WHOLE_MS_TO_CLEAR = 5000;

    private final String run;
    private final RunLedger ledger;
    private final RunCoverage state;
    private final RunSettings settings;
    private final Coverage coverage;
    private final Instant now;
    private final List<Alert> alerts = new ArrayList<>();

    /** An object serves one round of publishing. */
    public CoverageCheck(String run, RunLedger ledger, RunSettings settings, Coverage coverage, Instant now) {
        this.run = run;
        this.ledger = ledger;
        this.state = ledger.getCoverage();
        this.settings = settings;
        this.coverage = coverage;
        this.now = now;
    }

    /**
     * Fires or clears the alert, and returns what is to be published.
     *
     * @param behindMs by partition, how far the reading is behind the present
     * @param live whether the run comes at the pace of its collisions, unlike a replay at full speed
     * @param closed whether the run is no longer open, and all its windows are judged
     */
    public List<Alert> update(IntToLongFunction behindMs, boolean live, boolean closed) {
        CheckStatus before = status();
        Map<Gap, String> gaps = coverage.gaps(ledger, settings, behindMs, live);
        if (!closed) {
            state.setFinished(false);
            state.setLastStatus(null);
        } else {
            if (!state.getFinished()) {
                finish(gaps);
            }
            gaps.keySet().retainAll(List.of(Gap.REFUSED));
        }
        follow(gaps);
        if (!Objects.equals(before, status())) {
            ledger.setChanged(true);
        }
        return alerts;
    }

    /** Whether an alert fires that time alone will clear. */
    public static boolean isWaiting(RunLedger ledger) {
        CheckStatus status = ledger.getCoverage().getStatus();
        return status != null && !Gap.of(status).isShare;
    }

    /**
     * Whether the windows that are open now lack events. A window that only closes late, as after a backlog, lacks
     * none.
     */
    public boolean isMissingEvents() {
        CheckStatus cause = ledger.getCoverage().getStatus();
        return coverage.hasJustLost()
                || state.getUnwritten()
                || (cause != null
                        && EnumSet.of(Gap.LOST, Gap.REJECTED, Gap.UNNAMED, Gap.LATE)
                                .contains(Gap.of(cause)));
    }

    /**
     * The verdicts of a class, given the gap that holds, if one does. The gap takes the place of the check of its kind.
     * Good verdicts become NOT_JUDGED, because they rest on events that are too few or too old.
     */
    public List<CheckStatus> overrule(List<CheckStatus> verdicts, boolean allClasses) {
        CheckStatus cause = status();
        if (cause == null) {
            return verdicts;
        }
        List<CheckStatus> ruled = new ArrayList<>();
        for (CheckStatus own : verdicts) {
            if (allClasses && own.getKind() == cause.getKind() && own.getVerdict() != Verdict.ALERT) {
                ruled.add(cause);
            } else if (own.getVerdict() == Verdict.GOOD && own.getKind() != AlertKind.NO_DATA) {
                ruled.add(new CheckStatus(own.getKind(), Verdict.NOT_JUDGED, cause.getReason(), own.getCheck(), null));
            } else {
                ruled.add(own);
            }
        }
        return ruled;
    }

    private @Nullable CheckStatus status() {
        return state.getStatus() != null ? state.getStatus() : state.getLastStatus();
    }

    private void follow(Map<Gap, String> gaps) {
        long wholeMs = coverage.wholeForMs(!gaps.isEmpty());
        Gap firing = state.getStatus() == null ? null : Gap.of(state.getStatus());
        if (firing != null && gaps.containsKey(firing)) {
            state.setStatus(firing.status(gaps.get(firing)));
        } else if (!gaps.isEmpty()) {
            resolve("Another cause has taken its place.");
            fireFirst(gaps);
        } else if (firing != null && isOver(firing, wholeMs)) {
            resolve("That has stopped.");
        }
    }

    /** A lagging producer may be late only in part of each window, so a whole one must pass. */
    private boolean isOver(Gap gap, long wholeMs) {
        return wholeMs >= WHOLE_MS_TO_CLEAR + (gap == Gap.LATE ? settings.getWindowMs() : 0)
                && (!gap.isShare || coverage.hasSeenEvents());
    }

    /** The last verdict is on the whole run, and on its last events. */
    private void finish(Map<Gap, String> recent) {
        Map<Gap, String> gaps = coverage.gapsOfWhole(ledger, settings);
        recent.forEach((gap, reason) -> {
            if (gap.isShare) {
                gaps.putIfAbsent(gap, reason);
            }
        });
        if (isWaiting(ledger) && Gap.of(state.getStatus()) != Gap.REFUSED) {
            resolve("The run has ended.");
        }
        if (state.getAlert() == null) {
            fireFirst(gaps);
        }
        CheckStatus held = isWaiting(ledger) ? null : state.getStatus();
        state.setLastStatus(gaps.isEmpty() ? held : first(gaps));
        if (held != null) {
            resolve("It still held when the run ended.");
        }
        state.setFinished(true);
    }

    private void fireFirst(Map<Gap, String> gaps) {
        if (!gaps.isEmpty()) {
            state.setStatus(first(gaps));
            state.setAlert(Gap.alert(run, state.getStatus(), now));
            alerts.add(state.getAlert());
        }
    }

    private void resolve(String how) {
        if (state.getAlert() != null) {
            alerts.add(Alerts.resolved(state.getAlert(), how, now));
            state.setAlert(null);
            state.setStatus(null);
        }
    }

    private static CheckStatus first(Map<Gap, String> gaps) {
        Map.Entry<Gap, String> first = gaps.entrySet().iterator().next();
        return first.getKey().status(first.getValue());
    }
}
