package org.vnstream.sink;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.actions.ActionRequest;
import org.vnstream.sink.actions.ChangeDrafts;
import org.vnstream.sink.actions.Refusal;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.MadeChanges;
import org.vnstream.sink.history.MadeChanges.Stage;

/**
 * Sends changes of conditions one at a time, in the order of the logbook. Each is in the logbook before it leaves, and is sent
 * until Kafka has it on every partition, also after a kill. If one can never hold, a further entry says so. So the logbook and
 * the run's conditions always agree in the end.
 */
final class ChangeOutbox implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeOutbox.class);
    private static final int RETRY_SECONDS = 2;

    private final RunControl control;
    private final History history;
    private final HistoryWriter writer;
    private final Consumer<LogEntry> announce;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile @Nullable String problem;

    /** {@code announce} is told of each entry as soon as it is stored. */
    @SuppressWarnings("FutureReturnValueIgnored") // retry() catches its failures.
    ChangeOutbox(RunControl control, History history, HistoryWriter writer, Consumer<LogEntry> announce) {
        this.announce = announce;
        this.control = control;
        this.history = history;
        this.writer = writer;
        timer.scheduleWithFixedDelay(this::retry, RETRY_SECONDS, RETRY_SECONDS, TimeUnit.SECONDS);
    }

    RunControl.Known known(Summary run) {
        List<MadeChanges.Made> made = history.changes().of(run.getRun());
        Instant notBefore = made.stream()
                .filter(one -> !one.scheduled())
                .map(one -> one.change().getTime())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        return new RunControl.Known(
                run, made.stream().map(MadeChanges.Made::change).toList(), notBefore);
    }

    /** A change that is still to be checked, and what the logbook is to say of it once it has its time. */
    record Draft(Change change, Function<Change, LogEntry> entry) {}

    /**
     * Makes a change that is drafted from what is known once all earlier ones have left. If Kafka does not take it now, the entry
     * that is returned says that it waits.
     */
    synchronized LogEntry make(ActionRequest request, Function<RunControl.Known, Draft> drafting) {
        flush();
        if (problem != null) {
            throw new Refusal(
                    Refusal.Ground.UNAVAILABLE, "nothing was done, since an earlier change must go first. " + problem);
        }
        RunControl.Known known = known(request.run());
        Draft draft = drafting.apply(known);
        Change change = control.prepare(draft.change, known);
        request.requireInTime();
        LogEntry entry = draft.entry.apply(change);
        Instant asked = draft.change.getTime();
        boolean scheduled = asked.isAfter(Instant.EPOCH)
                && change.getTime()
                        .isBefore(asked.plusMillis(known.run().getSettings().getWindowMs()));
        writer.log(entry, new MadeChanges.Made(change, scheduled));
        announce.accept(entry);
        send(change).ifPresent(refusal -> {
            throw Refusal.invalid(refusal);
        });
        return problem == null ? entry : entry.waiting(problem + " Do not repeat it.");
    }

    /** Why a change has not reached Kafka, if one is waiting. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }

    private void flush() {
        history.changes().at(Stage.SENT).forEach(change -> settle(change, Stage.SENT));
        for (Change change : history.changes().at(Stage.WAITING)) {
            if (!writer.knowsTopics()) {
                noteWaiting(change, "the sink has not reached Kafka since its start");
                return;
            }
            if (!settle(change, Stage.WAITING) && send(change).isEmpty() && problem != null) {
                return;
            }
        }
        problem = null;
    }

    /** Returns the cause if Kafka refuses the change for good. */
    private Optional<String> send(Change change) {
        try {
            control.send(change);
            writer.advance(change, Stage.SENT);
            problem = null;
        } catch (RunControl.TooLarge e) {
            return Optional.of(drop(change, String.valueOf(e.getMessage())));
        } catch (VnstreamException e) {
            noteWaiting(change, String.valueOf(e.getMessage()));
        }
        return Optional.empty();
    }

    private void noteWaiting(Change change, String cause) {
        String present = "A change of the run " + change.getRun() + " has not reached Kafka: " + cause
                + ". It is in the logbook, and the sink keeps trying.";
        if (!present.equals(problem) && !timer.isShutdown()) {
            LOG.warn("{}", present);
        }
        problem = present;
    }

    /**
     * Notes that a change holds, or drops it if its run has ended without it. Returns whether the run is over. Until it is,
     * a waiting change must be sent even if the summary shows it, because the summary shows a change as soon as one partition has it.
     */
    private boolean settle(Change change, Stage stage) {
        Optional<Summary> run = history.run(change.getRun(), History.ALL);
        // No processor knows a run whose topics have been replaced.
        boolean over = writer.isOfFormerTopics(change.getRun())
                || run.filter(RunQuality::mayGoOn).isEmpty();
        boolean shown = run.map(Summary::getSettings).map(RunSettings::getChanges).orElse(List.of()).stream()
                .anyMatch(one -> one.getId().equals(change.getId()));
        if (shown && (over || stage == Stage.SENT)) {
            writer.advance(change, Stage.APPLIED);
        } else if (over) {
            drop(change, "the run ended without it");
        }
        return over;
    }

    private String drop(Change change, String cause) {
        LogEntry entry = ChangeDrafts.notApplied(change, cause);
        writer.drop(change, entry);
        announce.accept(entry);
        LOG.warn("Run {}: {}", change.getRun(), entry.what());
        return cause;
    }

    private synchronized void retry() {
        try {
            flush();
        } catch (VnstreamException e) {
            if (!timer.isShutdown()) {
                LOG.warn("Cannot look for changes that wait: {}", e.getMessage());
            }
        }
    }
}
