package org.vnstream.processor.merging;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.Heartbeat;
import org.vnstream.avro.RunState;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RecentRuns;

/** All the runs of one merge task: hands each report to its run, and gives a round to each run that needs one. */
final class RunMerger {
    private final int partitions;
    private final KeyValueStore<String, SpecificRecord> records;
    private final KeyValueStore<Bytes, byte[]> sums;
    private final Agenda agenda;
    private final Outlet outlet;
    private final Heartbeats heartbeats;
    private final Map<String, MergedRun> recent = new RecentRuns<>(RecentRuns.WITH_ANALYSIS);

    /** Every run that is neither over nor retired. */
    private final Map<String, Silence> watched = new HashMap<>();

    /** The watched runs that may have something to publish. The others sleep until a report comes or they retire. */
    private final Set<String> awake = new LinkedHashSet<>();

    RunMerger(
            int partitions,
            KeyValueStore<String, SpecificRecord> records,
            KeyValueStore<Bytes, byte[]> sums,
            Agenda agenda,
            Outlet outlet) {
        this.partitions = partitions;
        this.records = records;
        this.sums = sums;
        this.agenda = agenda;
        this.outlet = outlet;
        this.heartbeats = new Heartbeats(partitions);
        agenda.watchedRuns().forEach(this::wake);
    }

    void accept(String run, SpecificRecord report) {
        RunRecords stored = new RunRecords(records, run);
        if (report instanceof RunOpening opening && stored.opening() == null) {
            MergedRun.create(stored, opening, partitions);
        }
        load(run).accept(report, wake(run));
    }

    void accept(Heartbeat heartbeat) {
        int partition = heartbeat.getPartition();
        long elapsedMs = heartbeats.elapsedMs(partition, heartbeat.getSent().toEpochMilli(), outlet.nowMs());
        watched.forEach((run, silence) -> {
            silence.pass(partition, elapsedMs);
            if (silence.ofProducerMs() >= MergedRun.RETIRE_AFTER_MS) {
                awake.add(run);
            }
        });
    }

    /** Returns whether any run had a round. */
    boolean publish() {
        boolean any = !awake.isEmpty();
        for (String name : List.copyOf(awake)) {
            MergedRun run = load(name);
            Silence silence = wake(name);
            run.advance(silence, partition -> heartbeats.caughtUp(partition, outlet.nowMs()));
            boolean lastRound = run.isOver() || run.retires(silence);
            if (!new RunPublisher(run, agenda, outlet).publish(lastRound)) {
                continue;
            }
            boolean producerMayDie = run.state() == RunState.IDLE && run.opening.getKeepAlive();
            if (lastRound || (run.state() != RunState.RUNNING && !producerMayDie)) {
                awake.remove(name);
            }
            if (lastRound) {
                watched.remove(name);
                recent.remove(name);
                agenda.stopWatching(name);
            }
        }
        return any;
    }

    private Silence wake(String run) {
        awake.add(run);
        return watched.computeIfAbsent(run, name -> {
            agenda.watch(name);
            return new Silence(partitions);
        });
    }

    private MergedRun load(String run) {
        return recent.computeIfAbsent(run, name -> new MergedRun(new RunRecords(records, name), sums, agenda));
    }
}
