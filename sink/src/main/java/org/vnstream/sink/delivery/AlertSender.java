package org.vnstream.sink.delivery;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.WebRequest;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.History.AlertChange;
import org.vnstream.sink.history.HistoryWriter;

/**
 * Tells one receiver of every change of an alert, in order and at least once. The history is its queue, so an outage
 * costs no memory and a restart loses nothing.
 */
final class AlertSender implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(AlertSender.class);
    private static final Duration FIRST_RETRY = Duration.ofMillis(500);

    /** A new sink reads the topic from its start, and should not page anyone about last week. */
    private static final Duration STALE = Duration.ofDays(1);

    /** Answers that blame the alert itself, which trying again cannot mend. */
    private static final Set<Integer> REFUSALS = Set.of(400, 413, 422);

    /** An alert that was refused or given up stays on the page for this long, even if later ones arrive. */
    private static final Duration LOSS_SHOWN = Duration.ofHours(1);

    private record Trouble(Instant since, String what) {
        Trouble(String what) {
            this(Instant.now().truncatedTo(ChronoUnit.SECONDS), what);
        }
    }

    private final Receiver receiver;
    private final SmallRunAlerts smallRuns;
    private final Silences silences;
    private final AtomicBoolean acknowledged = new AtomicBoolean();
    private final History history;
    private final HistoryWriter writer;
    private final MeterRegistry registry;
    private final Semaphore wakeups = new Semaphore(0);
    private long position;
    private long reminderDue = System.nanoTime();
    private volatile @Nullable Trouble failing;
    private volatile @Nullable Trouble lost;
    private volatile boolean finishing;

    AlertSender(Receiver receiver, History history, HistoryWriter writer, MeterRegistry registry) {
        this.receiver = receiver;
        smallRuns = new SmallRunAlerts(history);
        silences = new Silences(receiver, history);
        this.history = history;
        this.writer = writer;
        this.registry = registry;
        position = history.position(receiver.key()).orElseGet(history::lastSettledChange);
        writer.storePosition(receiver.key(), position);
        List.of("delivered", "failed", "refused", "stale", "grouped").forEach(this::counter);
    }

    void wake() {
        wakeups.release();
    }

    /** Has an Alertmanager told at once of what is now acknowledged or silenced. */
    void wakeForAcknowledgements() {
        acknowledged.set(receiver.alertmanager());
        wake();
    }

    /** Sentences on the alerts that have not reached the receiver. */
    Stream<String> problems() {
        return Stream.concat(
                Stream.ofNullable(failing)
                        .map(one -> "Alerts have not reached the " + receiver + " since "
                                + CollisionTimes.describe(one.since) + ": " + one.what
                                + ". They wait, and the sink keeps trying."),
                Stream.ofNullable(lost)
                        .filter(one -> one.since.plus(LOSS_SHOWN).isAfter(Instant.now()))
                        .map(one -> "At " + CollisionTimes.describe(one.since) + " the " + receiver + " " + one.what
                                + "."));
    }

    /** Makes {@link #run} return after one more try. */
    void finish() {
        finishing = true;
        wake();
    }

    @Override
    public void run() {
        try {
            long retryNanos = FIRST_RETRY.toNanos();
            for (boolean last = false; !last; ) {
                last = finishing;
                wakeups.drainPermits();
                long waitNanos = retryNanos;
                if (catchUp()) {
                    failing = null;
                    retryNanos = FIRST_RETRY.toNanos();
                    waitNanos = reminderDue - System.nanoTime();
                } else {
                    retryNanos = Math.min(2 * retryNanos, Receiver.REMINDER.toNanos());
                }
                if (!finishing && wakeups.tryAcquire(waitNanos, TimeUnit.NANOSECONDS)) {
                    LOG.debug("New alerts for {}", receiver);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns false if something is left to try again. */
    private boolean catchUp() {
        try {
            for (List<AlertChange> changes = history.alertChanges(position);
                    !changes.isEmpty();
                    changes = history.alertChanges(position)) {
                for (AlertChange change : changes) {
                    if (Thread.currentThread().isInterrupted() || !tell(change)) {
                        return false;
                    }
                    position = change.sequence();
                    writer.storePosition(receiver.key(), smallRuns.settled(position));
                }
            }
            return (!finishing || tellHeld()) && remind();
        } catch (VnstreamException e) {
            return failed(String.valueOf(e.getMessage()));
        }
    }

    private boolean tell(AlertChange change) {
        Alert alert = change.alert();
        Instant changed = Objects.requireNonNullElse(alert.getUntil(), alert.getSince());
        if (changed.isBefore(Instant.now().minus(STALE))) {
            counter("stale").increment();
            if (failing != null) {
                lost = new Trouble(
                        "had not taken an alert of the run " + alert.getRun() + " for a day, and it was given up");
            }
            return true;
        }
        if (receiver.alertmanager()) { // An Alertmanager groups alerts itself.
            // A silence must end with its alert, or it would hide the next fault.
            if (silences.covers(alert)) {
                reminderDue = System.nanoTime();
            }
            return post(List.of(alert));
        }
        if (smallRuns.isFull() && !tellHeld()) {
            return false;
        }
        if (smallRuns.hold(change)) {
            return true;
        }
        return (!smallRuns.holds(alert.getRun()) || tellHeld()) && postToWebhook(List.of(alert));
    }

    private boolean tellHeld() {
        for (AlertState state : List.of(AlertState.FIRING, AlertState.RESOLVED)) {
            List<Alert> group = smallRuns.group(state);
            if (!group.isEmpty()) {
                if (!postToWebhook(group)) {
                    return false;
                }
                smallRuns.release(state);
                writer.storePosition(receiver.key(), smallRuns.settled(position));
            }
        }
        return true;
    }

    private boolean postToWebhook(List<Alert> alerts) {
        boolean done = post(alerts);
        if (done) {
            smallRuns.told(alerts.get(0));
            counter("grouped").increment(alerts.size() - 1.0);
        }
        return done;
    }

    private boolean remind() {
        if (acknowledged.getAndSet(false)) {
            reminderDue = System.nanoTime();
        }
        if (System.nanoTime() - reminderDue < 0) {
            return true;
        }
        List<Alert> firing = receiver.alertmanager() ? history.firing() : List.of();
        if (!tellHeld() || (!firing.isEmpty() && !post(firing)) || !renewSilences(firing)) {
            return false;
        }
        smallRuns.nextPeriod();
        reminderDue = System.nanoTime() + Receiver.REMINDER.toNanos();
        return true;
    }

    private boolean renewSilences(List<Alert> firing) {
        try {
            if (!silences.renew(firing)) {
                refused("refused a silence");
            }
            return true;
        } catch (IOException e) {
            return failed(WebRequest.describe(e));
        }
    }

    private boolean post(List<Alert> alerts) {
        try {
            int status = receiver.post(alerts, history.logbook()::acknowledgement);
            if (REFUSALS.contains(status)) {
                refused("refused an alert of the run " + alerts.get(0).getRun() + ", with the status " + status);
            } else if (status / 100 == 2) {
                counter("delivered").increment();
            } else {
                return failed("it answers with the status " + status);
            }
            return true;
        } catch (IOException e) {
            return failed(WebRequest.describe(e));
        }
    }

    private void refused(String what) {
        LOG.warn("The {} {}", receiver, what);
        counter("refused").increment();
        lost = new Trouble(what);
    }

    private boolean failed(String cause) {
        counter("failed").increment();
        Trouble before = failing;
        if (before == null) {
            LOG.warn("Cannot deliver alerts to the {} ({}); they wait, and the sink keeps trying", receiver, cause);
        }
        failing = before == null ? new Trouble(cause) : new Trouble(before.since, cause);
        return false;
    }

    private Counter counter(String outcome) {
        return Counter.builder("vnstream.alert.deliveries")
                .description("Attempts to tell a receiver of alerts, by how they ended")
                .tags("receiver", receiver.toString(), "outcome", outcome)
                .register(registry);
    }
}
