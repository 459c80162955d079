package org.vnstream.sink;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Activity;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.correction.Correction;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.actions.ActionRequest;
import org.vnstream.sink.actions.ChangeDrafts;
import org.vnstream.sink.actions.Refusal;
import org.vnstream.sink.actions.ShiftAction;
import org.vnstream.sink.history.DamagedHistory;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.ChangeText;

/** The actions that go through Kafka: changing a run's conditions, correcting for a fault, undoing, pausing and closing. */
final class RunActions implements AutoCloseable {
    private static final Duration RECHECK = Duration.ofSeconds(20);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final Duration LONGEST_PAUSE = Duration.ofDays(30);

    /** A correction is measured on at most so many windows, the newest. */
    private static final int MOST_WINDOWS = 500;

    private final @Nullable Controls controls;
    private final History history;
    private final HistoryWriter writer;
    private final @Nullable ChangeOutbox outbox;
    private @Nullable CompletableFuture<Optional<String>> ability;
    private long asked;

    RunActions(@Nullable Controls controls, History history, HistoryWriter writer, Consumer<LogEntry> announce) {
        this.controls = controls;
        this.history = history;
        this.writer = writer;
        outbox = controls == null ? null : new ChangeOutbox(controls.runs(), history, writer, announce);
    }

    /** Why a change waits, if one does. */
    Optional<String> problem() {
        return Optional.ofNullable(outbox).flatMap(ChangeOutbox::problem);
    }

    @Override
    public void close() {
        if (outbox != null) {
            outbox.close();
        }
    }

    List<ShiftAction> all() {
        return List.of(
                changing("change", ChangeDrafts.FIELDS, this::change),
                changing("correct", List.of("run", "alert", "measuredUntil"), this::correct),
                changing("undo", List.of("run", "change", "time"), this::undo),
                changing("pause", List.of("run", "time", "until", "seconds"), this::pause),
                action("close", List.of("run"), this::closeRun));
    }

    boolean canClose(Summary run) {
        return !writer.isOfFormerTopics(run.getRun()) && whyUnable().isEmpty();
    }

    private ShiftAction action(String name, List<String> fields, BiFunction<ActionRequest, Controls, LogEntry> work) {
        return new ShiftAction(name, fields, this::whyUnable, request -> attempt(with -> work.apply(request, with)));
    }

    private ShiftAction changing(
            String name,
            List<String> fields,
            BiFunction<ActionRequest, RunControl.Known, ChangeOutbox.Draft> drafting) {
        return action(
                name,
                fields,
                (request, with) -> Objects.requireNonNull(outbox).make(request, known -> {
                    requireOpen(known.run());
                    return drafting.apply(request, known);
                }));
    }

    private <T> T attempt(Function<Controls, T> work) {
        try {
            return work.apply(Objects.requireNonNull(controls));
        } catch (Refusal | DamagedHistory e) {
            throw e;
        } catch (RunControl.Undelivered e) {
            throw new Refusal(
                    Refusal.Ground.UNAVAILABLE,
                    e.getMessage() + ". It may have reached some partitions: repeat it when Kafka is back");
        } catch (VnstreamException e) {
            throw Refusal.invalid(String.valueOf(e.getMessage()));
        }
    }

    /** What {@code correct} would do for an alert. It changes nothing, and throws the {@link Refusal} that the action would. */
    ObjectNode preview(String run, String alert) {
        whyUnable().ifPresent(why -> {
            throw new Refusal(Refusal.Ground.UNAVAILABLE, "this sink lacks the action correct: " + why);
        });
        RunControl.Known known = Objects.requireNonNull(outbox).known(requireOpen(ActionRequest.run(history, run)));
        Correction found = attempt(with -> correction(ActionRequest.firing(history, run, alert), Instant.MAX, known));
        return RecordJson.toJson(found.draft())
                .retain("masks", "gains")
                .put("what", found.what())
                .put("measuredUntil", found.measuredUntil().toString());
    }

    private Optional<String> whyUnable() {
        return controls == null
                ? Optional.of("it was started without a way to write to Kafka")
                : ability(controls.runs()).join();
    }

    /** Asks Kafka whether the sink may write. Callers share an answer for {@link #RECHECK}, and wait at most {@link #PATIENCE}. */
    private synchronized CompletableFuture<Optional<String>> ability(RunControl control) {
        if (ability == null || (ability.isDone() && System.nanoTime() - asked > RECHECK.toNanos())) {
            asked = System.nanoTime();
            ability = CompletableFuture.supplyAsync(control::whyUnable)
                    .exceptionally(failure -> Optional.of("Kafka could not be asked: " + failure.getMessage()));
        }
        long leftNanos = asked + PATIENCE.toNanos() - System.nanoTime();
        return ability.copy().completeOnTimeout(Optional.of("Kafka does not answer"), leftNanos, TimeUnit.NANOSECONDS);
    }

    private ChangeOutbox.Draft change(ActionRequest request, RunControl.Known known) {
        Change draft =
                ChangeDrafts.read(request, Objects.requireNonNull(controls).acceptanceTables());
        return new ChangeOutbox.Draft(
                draft, sent -> ChangeDrafts.done(request, "Changed", sent, ChangeText.describe(sent) + "."));
    }

    private ChangeOutbox.Draft correct(ActionRequest request, RunControl.Known known) {
        Instant until = request.has("measuredUntil") ? request.time("measuredUntil") : Instant.MAX;
        Correction found = correction(request.alert(), until, known);
        found.draft().setBy(request.by());
        found.draft().setNote(request.note());
        return new ChangeOutbox.Draft(
                found.draft(), sent -> ChangeDrafts.done(request, "Corrected", sent, found.what()));
    }

    private Correction correction(Alert alert, Instant until, RunControl.Known known) {
        if (alert.getKind() != AlertKind.ACCEPTANCE || alert.getStart() == null) {
            throw Refusal.invalid(
                    "only an alert of the kind ACCEPTANCE can be corrected for, and this is " + alert.getKind());
        }
        List<Summary> windows = new ArrayList<>();
        long from =
                Objects.requireNonNullElse(alert.getBegan(), alert.getStart()).toEpochMilli();
        history.windows(
                new WindowQuery(
                        alert.getRun(), History.ALL, SummaryKind.TUMBLING, from, Long.MAX_VALUE, 0, MOST_WINDOWS, true),
                window -> {
                    if (Boolean.TRUE.equals(window.getClosed())) {
                        window.setSamples(null);
                        windows.add(window);
                    }
                });
        return Objects.requireNonNull(controls).runs().correction(alert, windows, until, known);
    }

    /** The change is named by its id or the start of that. Without a name it is the one that was made last. */
    private ChangeOutbox.Draft undo(ActionRequest request, RunControl.Known known) {
        Summary run = known.run();
        Set<String> own = known.made().stream().map(Change::getId).collect(Collectors.toSet());
        List<Change> all = Stream.concat(
                        Objects.requireNonNullElse(run.getSettings().getChanges(), List.<Change>of()).stream()
                                .filter(change -> !own.contains(change.getId())),
                        known.made().stream())
                .toList();
        String name = request.has("change") ? request.text("change") : "";
        List<Change> found =
                all.stream().filter(change -> change.getId().startsWith(name)).toList();
        if (found.isEmpty()) {
            throw new Refusal(Refusal.Ground.UNKNOWN, ("the run " + run.getRun() + " has no change " + name).strip());
        }
        if (found.size() > 1 && !name.isEmpty()) {
            throw Refusal.invalid("the ids of several changes start with " + name);
        }
        Change undone = found.get(found.size() - 1);
        Change draft = ChangeDrafts.blank(request);
        draft.setUndoes(undone.getId());
        // Undoing a scheduled change at its own time keeps it from ever taking effect.
        draft.setTime(Collections.max(List.of(draft.getTime(), undone.getTime())));
        return new ChangeOutbox.Draft(
                draft, sent -> ChangeDrafts.done(request, "Undone", sent, ChangeText.describe(undone) + "."));
    }

    private ChangeOutbox.Draft pause(ActionRequest request, RunControl.Known known) {
        if (request.has("until") == request.has("seconds")) {
            throw Refusal.invalid("give either until, a collision time, or seconds");
        }
        Change draft = ChangeDrafts.blank(request);
        if (request.has("seconds")) {
            double seconds = request.value("seconds").asDouble();
            if (!(seconds > 0 && seconds <= LONGEST_PAUSE.toSeconds())) {
                throw Refusal.invalid("seconds must be a number above 0, and at most 30 days");
            }
            draft.setPausedUntil(Collections.max(List.of(draft.getTime(), presentOf(known.run())))
                    .plusMillis(Math.round(1000 * seconds)));
        } else {
            draft.setPausedUntil(request.time("until"));
        }
        return new ChangeOutbox.Draft(
                draft, sent -> ChangeDrafts.done(request, "Paused", sent, ChangeText.describe(sent) + "."));
    }

    /** The collision time of this moment, if it has gone on with the clock since the run's newest event. */
    private static Instant presentOf(Summary run) {
        Activity activity = run.getActivity();
        return run.getEnd() == null || activity == null || activity.getLastSent() == null
                ? Instant.EPOCH
                : run.getEnd()
                        .plusMillis(Math.max(
                                0,
                                System.currentTimeMillis()
                                        - activity.getLastSent().toEpochMilli()));
    }

    private LogEntry closeRun(ActionRequest request, Controls with) {
        Summary run = requireOpen(request.run());
        if (run.getState() == RunState.RUNNING) {
            throw Refusal.untimely("the run " + run.getRun() + " still gets events: only an idle run can be closed");
        }
        with.runs().close(run, "Closed by " + request.by() + ": " + request.note());
        return request.done("Closed the run.");
    }

    private Summary requireOpen(Summary run) {
        if (!RunQuality.mayGoOn(run)) {
            throw Refusal.untimely("the run " + run.getRun() + " has ended");
        }
        if (writer.isOfFormerTopics(run.getRun())) {
            throw Refusal.untimely("the run " + run.getRun() + " was on Kafka topics that have been replaced");
        }
        return run;
    }
}
