package org.vnstream.sink.delivery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.History.AlertChange;
import org.vnstream.sink.history.RecentRuns;

/**
 * Keeps a flood of junk run names from flooding a webhook. Of the {@code NO_DATA} alerts of runs with few events, the
 * first few in a period go out at once, and the rest are held back to go together.
 */
final class SmallRunAlerts {
    private static final int AT_ONCE = 3;
    private static final int MOST_HELD = 1000;

    private final History history;
    private final List<AlertChange> held = new ArrayList<>();
    private final Set<String> heldRuns = new HashSet<>();

    /** The alerts that fired at the head of a request. A webhook may read only heads, so their ends are never held back. */
    private final Set<List<String>> headed = new HashSet<>();

    private int allowance = AT_ONCE;
    private boolean flooded;

    SmallRunAlerts(History history) {
        this.history = history;
    }

    /** Holds a change back, if it is one of a flood. */
    boolean hold(AlertChange change) {
        Alert alert = change.alert();
        if (!isSmall(alert) || headed.contains(keyOf(alert)) || (allowance > 0 && held.isEmpty())) {
            return false;
        }
        held.add(change);
        heldRuns.add(alert.getRun());
        flooded = true;
        return true;
    }

    /** Notes that a request with this alert at its head has been delivered. */
    void told(Alert head) {
        if (head.getState() == AlertState.RESOLVED && headed.remove(keyOf(head))) {
            return;
        }
        if (isSmall(head)) {
            allowance--;
            if (head.getState() == AlertState.FIRING) {
                headed.add(keyOf(head));
            }
        }
    }

    /** Whether a change of this run would overtake one that is held. */
    boolean holds(String run) {
        return heldRuns.contains(run);
    }

    boolean isFull() {
        return held.size() >= MOST_HELD;
    }

    /** The position to store: {@code read}, or the one before the oldest held change, so that a restart sends that too. */
    long settled(long read) {
        return held.isEmpty() ? read : held.get(0).sequence() - 1;
    }

    /** The held alerts in a state, oldest first. */
    List<Alert> group(AlertState state) {
        return held.stream()
                .map(AlertChange::alert)
                .filter(alert -> alert.getState() == state)
                .toList();
    }

    /** Notes that a {@link #group} has been delivered. */
    void release(AlertState state) {
        held.removeIf(change -> change.alert().getState() == state);
        heldRuns.clear();
        held.forEach(change -> heldRuns.add(change.alert().getRun()));
    }

    /** Starts a period, in which none goes out at once if the last one was flooded. */
    void nextPeriod() {
        allowance = flooded ? 0 : AT_ONCE;
        flooded = false;
    }

    private boolean isSmall(Alert alert) {
        return alert.getKind() == AlertKind.NO_DATA
                && history.run(alert.getRun(), History.ALL)
                        .map(RecentRuns::isSmall)
                        .orElse(true);
    }

    private static List<String> keyOf(Alert alert) {
        return List.of(alert.getRun(), alert.getId());
    }
}
