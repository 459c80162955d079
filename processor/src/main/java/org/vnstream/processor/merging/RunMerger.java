package org.vnstream.processor.merging;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Heartbeat;
import org.vnstream.avro.RunState;
import org.vnstream.avro.state.PartitionChanged;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.processor.coverage.CoverageCheck;
import org.vnstream.processor.coverage.RecentEvents.Fate;
import org.vnstream.processor.coverage.SilenceCheck;
import org.vnstream.processor.coverage.UnnamedCheck;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RecentRuns;
import org.vnstream.processor.run.RunStores;

/** All the runs of one merge task: hands each report to its run, and gives a round to each run that needs one. */
final class RunMerger {
    private static final String UNNAMED_ALERT = RunStores.NOT_A_RUN + "unnamed";

    private final int partitions;
    private final KeyValueStore<String, SpecificRecord> records;
    private final SumsCache sums;
    private final PendingWork pendingWork;
    private final Outlet outlet;
    private final Heartbeats heartbeats;
    private final Map<String, MergedRun> recent = new RecentRuns<>(RecentRuns.WITH_ANALYSIS);

    private final UnnamedCheck unnamed = new UnnamedCheck();

    /** Every run that is neither over nor retired, and those whose name is still in use. */
    private final Map<String, RunTimers> watched = new HashMap<>();

    /** The watched runs that may have something to publish. The others sleep until a report comes or they retire. */
    private final Set<String> awake = new LinkedHashSet<>();

    RunMerger(
            int partitions,
            KeyValueStore<String, SpecificRecord> records,
            SumsCache sums,
            PendingWork pendingWork,
            Outlet outlet) {
        this.partitions = partitions;
        this.records = records;
        this.sums = sums;
        this.pendingWork = pendingWork;
        this.outlet = outlet;
        this.heartbeats = new Heartbeats(partitions);
        pendingWork.watchedRuns().forEach(run -> watched.put(run, new RunTimers(partitions)));
        awake.addAll(watched.keySet());
    }

    void accept(String run, SpecificRecord report) {
        if (report instanceof Heartbeat heartbeat) {
            beat(heartbeat);
        } else if (report instanceof PartitionNotes notes && run.equals(Outlet.EVERY_RUN)) {
            tellEveryRun(notes);
        } else {
            tell(run, report);
        }
    }

    /** Does a round: moves the clock of each run that is awake, publishes what has changed, and sends the heartbeats. */
    void publish() {
        long nowMs = outlet.nowMs();
        long elapsedMs = heartbeats.round(nowMs, !watched.isEmpty());
        watchUnnamed(elapsedMs);
        IntPredicate caughtUp = partition -> heartbeats.caughtUp(partition, nowMs);
        boolean allCaughtUp = IntStream.range(0, partitions).allMatch(caughtUp);
        for (String name : List.copyOf(awake)) {
            MergedRun run = load(name);
            RunTimers timers = wake(name);
            timers.coverage().pass(elapsedMs, allCaughtUp);
            timers.jump().pass(elapsedMs);
            new RunClock(run, timers, pendingWork).advance(caughtUp);
            boolean lastRound = run.isOver() || run.retires(timers.silence());
            boolean done = new RunPublisher(run, timers, pendingWork, outlet)
                    .publish(lastRound, partition -> heartbeats.behindMs(partition, nowMs));
            boolean waits = CoverageCheck.isWaiting(run.ledger)
                    || (!lastRound
                            && SilenceCheck.isWaiting(run.ledger, run.plan.settings(), Instant.ofEpochMilli(nowMs)));
            if (done && !waits) {
                rest(run, lastRound);
            }
        }
        if (heartbeats.areDue(nowMs, !watched.isEmpty(), isFirstTask())) {
            for (int partition = 0; partition < partitions; partition++) {
                outlet.send(Outlet.HEARTBEAT, new Heartbeat(partition, Instant.ofEpochMilli(nowMs)));
            }
        }
    }

    private boolean isFirstTask() {
        return outlet.context().taskId().partition() == 0;
    }

    private void tell(String run, SpecificRecord report) {
        RunRecords stored = new RunRecords(records, run);
        if (report instanceof RunOpening opening && stored.opening() == null) {
            MergedRun.create(stored, opening, partitions);
        }
        if (report instanceof PartitionChanged changed && load(run).add(changed.getChange())) {
            recent.remove(run);
            outlet.send(
                    run,
                    load(run)
                            .entry(Objects.requireNonNullElse(load(run).ledger.getPublishedState(), RunState.RUNNING)));
        }
        load(run).accept(report, wake(run));
    }

    /** Records that were lost, or name no run, may have been those of any open run. */
    private void tellEveryRun(PartitionNotes notes) {
        if (notes.getRefused() > 0) {
            unnamed.note(notes);
            awake.forEach(
                    run -> Objects.requireNonNull(watched.get(run)).coverage().count(Fate.UNNAMED, notes.getRefused()));
        }
        if (notes.getLost() > 0) {
            PartitionNotes loss =
                    new PartitionNotes(notes.getPartition(), Map.of(), 0L, 0L, 0L, 0L, notes.getLost(), false);
            List.copyOf(watched.keySet()).stream()
                    .filter(run -> !load(run).isOver())
                    .forEach(run -> tell(run, loss));
        }
    }

    private void beat(Heartbeat heartbeat) {
        int partition = heartbeat.getPartition();
        long elapsedMs = heartbeats.elapsedMs(partition, heartbeat.getSent().toEpochMilli(), outlet.nowMs());
        watched.forEach((run, timers) -> {
            timers.silence().pass(partition, elapsedMs);
            if (timers.silence().ofProducerMs() >= MergedRun.RETIRE_AFTER_MS) {
                awake.add(run);
            }
        });
    }

    /**
     * Fires or clears the alert on records that name no run. Every merge task hears of those records, so only the first
     * task does this, or the alert would be sent twice.
     */
    private void watchUnnamed(long elapsedMs) {
        if (!isFirstTask()) {
            return;
        }
        Optional<Alert> change =
                unnamed.update((Alert) records.get(UNNAMED_ALERT), elapsedMs, Instant.ofEpochMilli(outlet.nowMs()));
        change.ifPresent(alert -> {
            records.put(UNNAMED_ALERT, alert.getState() == AlertState.FIRING ? alert : null);
            outlet.send(alert.getId(), alert);
        });
    }

    /**
     * Takes a run that has nothing left to publish out of the rounds, and after its last round stops watching it. A run
     * stays in the rounds while it is running, or while its producer may still be found dead.
     */
    private void rest(MergedRun run, boolean lastRound) {
        boolean producerMayDie = run.state() == RunState.IDLE && run.opening.getKeepAlive();
        if (lastRound || (run.state() != RunState.RUNNING && !producerMayDie)) {
            awake.remove(run.name);
        }
        if (lastRound) {
            watched.remove(run.name);
            recent.remove(run.name);
            pendingWork.stopWatching(run.name);
        }
    }

    private RunTimers wake(String run) {
        awake.add(run);
        return watched.computeIfAbsent(run, name -> {
            pendingWork.watch(name);
            return new RunTimers(partitions);
        });
    }

    private MergedRun load(String run) {
        return recent.computeIfAbsent(run, name -> new MergedRun(new RunRecords(records, name), sums, pendingWork));
    }
}
