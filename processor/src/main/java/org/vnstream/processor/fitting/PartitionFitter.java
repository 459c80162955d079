package org.vnstream.processor.fitting;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.FitRecords;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.Heartbeat;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.state.PartitionChanged;
import org.vnstream.avro.state.PartitionEnded;
import org.vnstream.avro.state.PartitionPassed;
import org.vnstream.avro.state.PartitionRun;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.monitor.RunPlan;
import org.vnstream.processor.run.Bookmark;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RecentRuns;
import org.vnstream.processor.run.WriteBehind;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.SchemaRegistry;
import org.vnstream.schemas.VnstreamException;

/**
 * Handles each record of one partition of the events topic. Whatever says how far the partition has come is sent
 * after the sums before it, so the merge stage never closes a window whose sums are still on their way.
 */
final class PartitionFitter {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionFitter.class);
    private static final byte[] HEARTBEAT_KEY = Outlet.HEARTBEAT.getBytes(StandardCharsets.UTF_8);

    /** Bounds the memory when events scatter over many windows. */
    private static final int MOST_PENDING_CELLS = 128;

    private final RunSettings defaults;
    private final SchemaRegistry schemas;
    private final KeyValueStore<String, SpecificRecord> states;
    private final PendingSums pending;
    private final PendingNotes notes;
    private final PendingSamples samples;
    private final Bookmark bookmark;
    private final Retention retention;
    private final Duplicates duplicates;
    private final Rejections rejections;
    private final Outlet outlet;
    private final FitMeters meters;
    private final int partition;
    private final Map<String, OpenRun> recent = new RecentRuns<>(RecentRuns.WITH_ANALYSIS);
    private final ProgressWithoutMarks withoutMarks = new ProgressWithoutMarks();
    private final SendSchedule schedule;

    /**
     * The heartbeats wait here until the sums of the events before them have been sent. They are not stored, because
     * losing one in a restart only delays the count of a run's silence.
     */
    private final List<Heartbeat> heartbeats = new ArrayList<>();

    PartitionFitter(
            RunSettings defaults,
            SchemaRegistry schemas,
            KeyValueStore<String, SpecificRecord> states,
            WriteBehind writer,
            Retention retention,
            Outlet outlet,
            FitMeters meters) {
        this.defaults = defaults;
        this.schemas = schemas;
        this.states = states;
        this.notes = new PendingNotes(states, outlet);
        this.pending = new PendingSums(writer, notes, outlet);
        this.samples = new PendingSamples(states, outlet);
        this.bookmark = new Bookmark(states);
        this.retention = retention;
        this.duplicates = new Duplicates(states);
        this.rejections = new Rejections(outlet, notes, meters);
        this.schedule = new SendSchedule(outlet.nowMs());
        this.outlet = outlet;
        this.meters = meters;
        this.partition = outlet.context().taskId().partition();
    }

    /** Takes the partition's next record. The topology gives a timestamp of 0 to a record that has none. */
    void accept(Record<byte[], byte[]> record) {
        RecordMetadata place = outlet.context().recordMetadata().orElseThrow();
        schedule.count(record.timestamp(), outlet.nowMs());
        long lost = retention.lostBefore(place, bookmark.offset());
        if (lost > 0) {
            meters.lost(lost);
            notes.add(Outlet.EVERY_RUN, note -> note.setLost(note.getLost() + lost));
            // The loss is reported at once. A later report would also be charged to runs that have opened since.
            notes.sendAll();
        }
        if (bookmark.advance(place.offset(), record.timestamp(), Arrays.equals(record.key(), HEARTBEAT_KEY))) {
            handle(record.timestamp() == 0 ? record.withTimestamp(outlet.nowMs()) : record);
        }
    }

    private void handle(Record<byte[], byte[]> record) {
        SpecificRecord value;
        String run;
        try {
            value = schemas.decode(record.value(), record.headers());
            if (value instanceof Heartbeat heartbeat) {
                heartbeats.add(new Heartbeat(partition, heartbeat.getSent()));
                return;
            }
            run = EventKey.requireRunName(runOf(value));
        } catch (VnstreamException e) {
            rejectByKey(record, String.valueOf(e.getMessage()));
            return;
        }
        if (value instanceof RunStart start) {
            start(record, start);
            return;
        }
        OpenRun open = findOrOpen(run, record);
        if (value instanceof Change again
                && Conditions.changes(open.plan.settings()).contains(again)) {
            // A sink that was killed while it sent a change sends it again.
            return;
        }
        if (open.state.getEnded()) {
            if (!(value instanceof RunEnd || value instanceof Change)) {
                noteAfterEnd(run);
            }
            rejections.refuse(record, run, "the run has already ended");
        } else if (value instanceof Event event) {
            fit(record, open, event);
        } else if (value instanceof ProgressMark mark) {
            mark(record, open, mark);
        } else if (value instanceof Change change) {
            change(record, open, change);
        } else if (value instanceof RunEnd end) {
            end(record, open, end);
        }
        if (pending.size() >= MOST_PENDING_CELLS) {
            sendSums();
        }
    }

    /** Takes a tick of the {@link SendSchedule}, and returns whether the sums were sent. */
    boolean sendIfDue(long nowMs) {
        boolean due = schedule.isDue(nowMs);
        if (due) {
            sendSums();
        }
        return due;
    }

    /** Sends the pending notes and sums to the merge stage, then how far the runs without marks have come, and the heartbeats. */
    private void sendSums() {
        notes.sendAll();
        samples.sendAll();
        pending.sendAll();
        duplicates.sweep();
        withoutMarks.drain((run, timeMs) -> outlet.send(run, new PartitionPassed(partition, timeMs, false)));
        heartbeats.forEach(heartbeat -> outlet.send(Outlet.EVERY_RUN, heartbeat));
        heartbeats.clear();
    }

    private void fit(Record<byte[], byte[]> record, OpenRun run, Event event) {
        RunAnalysis analysis = run.plan.analysis();
        long timeMs = event.getTime().toEpochMilli();
        long window = PendingSums.NO_WINDOW;
        AnalysedEvent analysed;
        long began = System.nanoTime();
        try {
            run.requireSaneTime(timeMs, sentMs(record));
            window = run.windowOf(timeMs);
            if (run.state.getMarkMs() == null) {
                withoutMarks.note(run.name, timeMs, run.plan.settings().getGraceMs());
            }
            String fault = run.state.getOpening().getFault();
            if (fault != null) {
                throw new VnstreamException(fault);
            }
            if (run.plan.settings().getRejectDuplicates()) {
                duplicates.requireNew(run.name, event.getNumber());
            }
            analysed = analysis.analyse(event);
        } catch (VnstreamException e) {
            rejectEvent(record, run, window, timeMs, String.valueOf(e.getMessage()));
            return;
        } catch (RuntimeException e) {
            // A bug that one event sets off must not stop every run.
            LOG.error("Event {} of the run {} broke the analysis", event.getNumber(), run.name, e);
            rejectEvent(record, run, window, timeMs, "the analysis failed: " + e);
            return;
        }
        long nanos = System.nanoTime() - began;
        meters.analysed(FitRecords.status(analysed.flow.status()), nanos);
        pending.add(
                new PendingSums.Place(run.name, window, analysed.classIndex(), timeMs, sentMs(record)),
                analysis,
                nanos,
                sums -> analysis.add(analysed, sums));
        if (window >= 0 && analysed.flow.status().isFitted()) {
            samples.offer(run.name, window, run.goodnessOfFit.of(analysed));
        }
        outlet.send(EventKey.of(run.name, event.getNumber()).toString(), analysed.fit());
        if (WrongUnits.looksLikeDegrees(event)) {
            notes.add(run.name, note -> note.setInDegrees(note.getInDegrees() + 1));
        }
        if (WrongUnits.looksLikeSeconds(event, sentMs(record))) {
            notes.add(run.name, note -> note.setInSeconds(note.getInSeconds() + 1));
        }
    }

    private void start(Record<byte[], byte[]> record, RunStart start) {
        String run = start.getRun();
        OpenRun known = find(run);
        if (known != null) {
            if (known.state.getEnded()) {
                noteAfterEnd(run);
            }
            rejections.refuse(record, run, "the run has already begun, so this start and its settings are ignored");
            return;
        }
        try {
            RunPlan.of(start.getSettings());
        } catch (VnstreamException e) {
            refuseStart(record, run, "the settings in the run's start are invalid: " + e.getMessage());
            return;
        }
        open(run, new RunOpening(partition, start.getSettings(), true, start.getKeepAlive(), sentMs(record), null));
    }

    /**
     * Refuses a start, and opens its run so that every event is rejected. If the events were fitted with the default
     * settings, the results would look right and not be what was asked for.
     */
    private void refuseStart(Record<byte[], byte[]> record, String run, String fault) {
        open(run, new RunOpening(partition, defaults, true, false, sentMs(record), Rejections.shortened(fault)));
        rejections.refuse(record, run, fault);
    }

    private void mark(Record<byte[], byte[]> record, OpenRun run, ProgressMark mark) {
        long timeMs = mark.getTime().toEpochMilli();
        try {
            run.requireSaneTime(timeMs, sentMs(record));
        } catch (VnstreamException e) {
            rejections.refuse(record, run.name, String.valueOf(e.getMessage()));
            return;
        }
        Long before = run.state.getMarkMs();
        if (before == null || timeMs > before) {
            run.state.setMarkMs(timeMs);
            states.put(run.name, run.state);
            sendSums();
        }
        String fault = mark.getFileFault() == null ? null : Rejections.shortened(mark.getFileFault());
        outlet.send(
                run.name,
                new PartitionPassed(partition, run.state.getMarkMs(), true, Math.max(0, mark.getBrokenFiles()), fault));
    }

    private void change(Record<byte[], byte[]> record, OpenRun run, Change change) {
        RunSettings changed;
        try {
            changed = run.plan.with(change).settings();
        } catch (VnstreamException e) {
            rejections.refuse(record, run.name, "the change of conditions is invalid: " + e.getMessage());
            return;
        }
        sendSums();
        run.state.getOpening().setSettings(changed);
        states.put(run.name, run.state);
        recent.remove(run.name);
        outlet.send(run.name, new PartitionChanged(partition, change));
    }

    private void end(Record<byte[], byte[]> record, OpenRun run, RunEnd end) {
        if (end.getSent() < 0) {
            rejections.refuse(record, run.name, "the end claims " + end.getSent() + " events");
            return;
        }
        run.state.setEnded(true);
        states.put(run.name, run.state);
        recent.remove(run.name);
        if (run.plan.settings().getRejectDuplicates()) {
            duplicates.forget(run.name);
        }
        sendSums();
        String failure = end.getFailure() == null ? null : Rejections.shortened(end.getFailure());
        outlet.send(run.name, new PartitionEnded(partition, end.getSent(), failure));
    }

    /** Rejects a record whose value names no run. Its key may still tell the run, and whether the record was an event. */
    private void rejectByKey(Record<byte[], byte[]> record, String reason) {
        EventKey key = EventKey.parse(record.key()).orElse(null);
        if (key == null) {
            rejections.refuse(record, null, reason);
            return;
        }
        if (key.item().equals(EventKey.START) && find(key.run()) == null) {
            refuseStart(record, key.run(), "the run's start cannot be read: " + reason);
            return;
        }
        OpenRun run = findOrOpen(key.run(), record);
        if (run.state.getEnded()) {
            noteAfterEnd(run.name);
        }
        if (key.isMark() || run.state.getEnded()) {
            rejections.refuse(record, run.name, reason);
        } else {
            rejectEvent(record, run, PendingSums.NO_WINDOW, 0, reason);
        }
    }

    private void rejectEvent(Record<byte[], byte[]> record, OpenRun run, long window, long timeMs, String reason) {
        RunAnalysis analysis = run.plan.analysis();

        pending.add(
                new PendingSums.Place(run.name, window, 0, timeMs, sentMs(record)),
                analysis,
                0,
                sums -> analysis.addInvalid(sums, 1));
        rejections.reject(record, run.name, reason);
    }

    private void noteAfterEnd(String run) {
        notes.add(run, note -> note.setAfterEnd(note.getAfterEnd() + 1));
    }

    private @Nullable OpenRun find(String run) {
        return recent.computeIfAbsent(
                run, name -> states.get(name) instanceof PartitionRun state ? new OpenRun(name, state) : null);
    }

    private OpenRun findOrOpen(String run, Record<byte[], byte[]> record) {
        OpenRun found = find(run);
        if (found != null) {
            return found;
        }
        long lost = retention.lostUntil(sentMs(record), defaults.getIdleMs());
        Optional<RunSettings> started = lost > 0 ? retention.settingsOf(run) : Optional.empty();
        OpenRun opened = open(
                run,
                new RunOpening(partition, started.orElse(defaults), started.isPresent(), false, sentMs(record), null));
        if (lost > 0) {
            notes.add(run, note -> {
                note.setLost(lost);
                note.setStartLost(started.isEmpty());
            });
        }
        return opened;
    }

    private OpenRun open(String run, RunOpening opening) {
        OpenRun opened = new OpenRun(run, new PartitionRun(opening, null, false));
        states.put(run, opened.state);
        recent.put(run, opened);
        outlet.send(run, opening);
        return opened;
    }

    /** A record cannot have been sent in the future, whatever its stamp says. */
    private long sentMs(Record<byte[], byte[]> record) {
        return Math.min(record.timestamp(), outlet.nowMs());
    }

    private static String runOf(SpecificRecord value) {
        if (value instanceof Event
                || value instanceof RunStart
                || value instanceof ProgressMark
                || value instanceof Change
                || value instanceof RunEnd) {
            return (String) value.get(value.getSchema().getField("run").pos());
        }
        throw new VnstreamException("a " + value.getSchema().getName() + " does not belong in the events topic");
    }
}
