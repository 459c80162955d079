package org.vnstream.sink;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.actions.ChangeDrafts;
import org.vnstream.sink.actions.Order;
import org.vnstream.sink.actions.Refusal;
import org.vnstream.sink.actions.ShiftAction;
import org.vnstream.sink.history.DamagedHistory;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.WindowQuery;

/** The actions that go through Kafka: changing a run's conditions, correcting for a fault, and closing a run. */
final class RunActions {
    private static final Duration RECHECK = Duration.ofSeconds(20);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** A correction is measured on at most so many windows, the newest. */
    private static final int MOST_WINDOWS = 500;

    private final @Nullable Controls controls;
    private final History history;
    private final HistoryWriter writer;
    private @Nullable CompletableFuture<Optional<String>> ability;
    private long asked;

    RunActions(@Nullable Controls controls, History history, HistoryWriter writer) {
        this.controls = controls;
        this.history = history;
        this.writer = writer;
    }

    List<ShiftAction> all() {
        return List.of(
                action("change", ChangeDrafts.FIELDS, this::change),
                action("correct", List.of("run", "alert"), this::correct),
                action("close", List.of("run"), this::close));
    }

    boolean canClose(Summary run) {
        return !writer.isOfFormerTopics(run.getRun()) && whyUnable().isEmpty();
    }

    private ShiftAction action(String name, List<String> fields, BiFunction<Order, Controls, LogEntry> work) {
        return new ShiftAction(name, fields, this::whyUnable, order -> {
            try {
                return work.apply(order, Objects.requireNonNull(controls));
            } catch (Refusal | DamagedHistory e) {
                throw e;
            } catch (RunControl.Undelivered e) {
                throw new Refusal(
                        Refusal.Ground.UNAVAILABLE,
                        e.getMessage() + ". It may have reached some partitions: repeat it when Kafka is back");
            } catch (VnstreamException e) {
                throw Refusal.invalid(String.valueOf(e.getMessage()));
            }
        });
    }

    private Optional<String> whyUnable() {
        return controls == null
                ? Optional.of("it was started without a way to write to Kafka")
                : ability(controls.runs()).join();
    }

    /** One question to Kafka serves all who ask for a while, and nobody waits long for its answer. */
    private synchronized CompletableFuture<Optional<String>> ability(RunControl control) {
        if (ability == null || (ability.isDone() && System.nanoTime() - asked > RECHECK.toNanos())) {
            asked = System.nanoTime();
            ability = CompletableFuture.supplyAsync(control::whyUnable)
                    .exceptionally(failure -> Optional.of("Kafka could not be asked: " + failure.getMessage()));
        }
        long leftNanos = asked + PATIENCE.toNanos() - System.nanoTime();
        return ability.copy().completeOnTimeout(Optional.of("Kafka does not answer"), leftNanos, TimeUnit.NANOSECONDS);
    }

    private LogEntry change(Order order, Controls with) {
        Summary run = openRun(order);
        return ChangeDrafts.done(
                order, "Changed", with.runs().change(ChangeDrafts.read(order, with.acceptanceTables()), run));
    }

    private LogEntry correct(Order order, Controls with) {
        Summary run = openRun(order);
        Alert alert = order.alert();
        if (alert.getKind() != AlertKind.ACCEPTANCE || alert.getStart() == null) {
            throw Refusal.invalid(
                    "only an alert of the kind ACCEPTANCE can be corrected for, and this is " + alert.getKind());
        }
        List<Summary> windows = new ArrayList<>();
        long from = alert.getStart().toEpochMilli();
        history.windows(
                new WindowQuery(
                        run.getRun(), History.ALL, SummaryKind.TUMBLING, from, Long.MAX_VALUE, 0, MOST_WINDOWS, true),
                window -> {
                    if (Boolean.TRUE.equals(window.getClosed())) {
                        window.setSamples(null);
                        windows.add(window);
                    }
                });
        Change draft = with.runs().correction(alert, windows);
        draft.setBy(order.by());
        draft.setNote(order.note());
        return ChangeDrafts.done(order, "Corrected", with.runs().change(draft, run));
    }

    private LogEntry close(Order order, Controls with) {
        Summary run = openRun(order);
        if (run.getState() == RunState.RUNNING) {
            throw Refusal.untimely("the run " + run.getRun() + " still gets events: only an idle run can be closed");
        }
        with.runs().close(run, "Closed by " + order.by() + ": " + order.note());
        return order.done("Closed the run.");
    }

    private Summary openRun(Order order) {
        Summary run = order.run();
        if (run.getState() != RunState.RUNNING && run.getState() != RunState.IDLE) {
            throw Refusal.untimely("the run " + run.getRun() + " has ended");
        }
        if (writer.isOfFormerTopics(run.getRun())) {
            throw Refusal.untimely("the run " + run.getRun() + " was on Kafka topics that have been replaced");
        }
        return run;
    }
}
