package org.vnstream.processor.merging;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunConditions;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.avro.state.PartitionChanged;
import org.vnstream.avro.state.PartitionEnded;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.avro.state.PartitionPassed;
import org.vnstream.avro.state.PartitionProgress;
import org.vnstream.avro.state.RecordRefused;
import org.vnstream.avro.state.RunCoverage;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.avro.state.WindowSamples;
import org.vnstream.monitor.GoodWindows;
import org.vnstream.monitor.RunPlan;
import org.vnstream.processor.coverage.RecentEvents.Fate;
import org.vnstream.processor.run.Samples;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** One run over all partitions: takes in what they report, and knows its state. */
final class MergedRun {
    /** After this much silence a run's windows are deleted and it is no longer watched. Its totals stay. */
    static final long RETIRE_AFTER_MS = Duration.ofDays(1).toMillis();

    /** Collision times this close to their send times are of the present. */
    private static final long PRESENT_MS = 60_000;

    final String name;
    final RunRecords records;
    final RunOpening opening;
    final RunPlan plan;
    final RunLedger ledger;
    final WindowSums sums;
    final GoodWindows good;
    final Unfoldings unfoldings = new Unfoldings();
    final Unfoldings goodUnfoldings = new Unfoldings();
    private final PendingWork pendingWork;

    /**
     * The conditions that a summary shows, by whether the run is running. They are kept because they take long to work
     * out for a large acceptance table.
     */
    private final Map<Boolean, RunConditions> conditions = new HashMap<>();

    MergedRun(RunRecords records, SumsCache sumsStore, PendingWork pendingWork) {
        this.name = records.run();
        this.records = records;
        this.opening = Objects.requireNonNull(records.opening(), "a run's opening precedes its other records");
        this.plan = RunPlan.of(opening.getSettings());
        this.ledger = records.ledger();
        if (ledger.getCoverage() == null) {
            ledger.setCoverage(new RunCoverage());
            ledger.getCoverage().setReasons(new HashMap<>());
        }
        this.sums = new WindowSums(sumsStore, name, plan.analysis());
        if (ledger.getGood() == null) {
            // A run with judged windows and no blocks was begun by an older version.
            ledger.setGood(GoodWindows.noBlocks(records.checks(0) == null ? null : ledger.getClosedMs()));
        }
        this.good = new GoodWindows(plan, ledger.getGood(), new BlockSums(sumsStore, name, plan.analysis()));
        this.pendingWork = pendingWork;
        if (sumsStore.writer.takeLoss(name)) {
            ledger.getCoverage().setUnwritten(true);
            ledger.setChanged(true);
            records.save(ledger);
        }
    }

    /** Stores a new run. The first partition to report it sets its settings. */
    static void create(RunRecords records, RunOpening opening, int partitions) {
        int classes = RunPlan.of(opening.getSettings()).analysis().classNames().size();
        RunLedger ledger = new RunLedger();
        ledger.setPartitions(
                Stream.generate(PartitionProgress::new).limit(partitions).toList());
        ledger.setLate(new ArrayList<>(Collections.nCopies(classes, 0L)));
        ledger.setChanged(true);
        records.save(opening);
        records.save(ledger);
    }

    void accept(SpecificRecord report, RunTimers timers) {
        Silence silence = timers.silence();
        timers.coverage().heardOn((Integer)
                report.get(report.getSchema().getField("partition").pos()));
        if (report instanceof PartialSums partial) {
            if (silence.ofEventsMs() >= RunClock.skipMs(plan)) {
                // After a pause of the whole run, any partition may be about to get events again.
                silence.expectOnEveryPartition();
            }
            if (partial.getWindowMs() != null) {
                silence.heardOn(partial.getPartition());
            }
            silence.heardEvents();
            add(partial, timers);
        } else if (report instanceof PartitionPassed passed) {
            PartitionProgress progress = progress(passed.getPartition());
            if (passed.getMarked()) {
                silence.heardProducer();
                setAbandoned(false);
                noteBrokenFiles(passed);
            }
            // The first mark replaces a guess from the events' times, which may have been ahead of it.
            boolean firstMark = passed.getMarked() && !progress.getMarked();
            progress.setPassedMs(firstMark ? passed.getTimeMs() : Math.max(progress.getPassedMs(), passed.getTimeMs()));
            progress.setMarked(progress.getMarked() || passed.getMarked());
        } else if (report instanceof PartitionEnded ended) {
            progress(ended.getPartition()).setEnded(true);
            // Only silence that follows an end says that the other partitions will not get theirs.
            silence.heardEvents();
            ledger.setIdle(false);
            ledger.setAbandoned(false);
            if (ledger.getSent() == null) {
                ledger.setSent(ended.getSent());
                ledger.setFailure(ended.getFailure());
                if (ledger.getPublishedState() == RunState.INCOMPLETE) {
                    // The state stays the same, and the run's entry must be published again to tell of the end.
                    ledger.setPublishedState(RunState.RUNNING);
                }
            }
            ledger.setChanged(true);
        } else if (report instanceof RunOpening other) {
            RunSettings begun = Defaults.copyOf(opening.getSettings());
            begun.setChanges(other.getSettings().getChanges());
            progress(other.getPartition()).setDisagrees(!other.getSettings().equals(begun));
            progress(other.getPartition()).setChanges(Conditions.changes(begun).size());
        } else if (report instanceof PartitionChanged changed) {
            ledger.getPartitions().forEach(this::noteMixing);
            progress(changed.getPartition())
                    .setChanges(progress(changed.getPartition()).getChanges() + 1);
            ledger.setChanged(true);
        } else if (report instanceof WindowSamples offered) {
            if (offered.getWindowMs() + plan.windowMs() > ledger.getExpiredMs()
                    && !progress(offered.getPartition()).getDisagrees()) {
                records.save(
                        offered.getWindowMs(),
                        new WindowSamples(
                                offered.getPartition(),
                                offered.getWindowMs(),
                                Samples.best(records.samples(offered.getWindowMs()), offered.getSamples())));
            }
        } else if (report instanceof PartitionNotes notes) {
            add(notes);
            timers.coverage().note(notes);
        } else if (report instanceof RecordRefused) {
            ledger.setRefusedRecords(ledger.getRefusedRecords() + 1);
            ledger.setChanged(true);
        }
        records.save(ledger);
    }

    /** Stores a change of conditions, unless another partition has told of it. If it returns true, this object is out of date. */
    boolean add(Change change) {
        if (Conditions.has(plan.settings(), change.getId())) {
            return false;
        }
        try {
            opening.setSettings(plan.with(change).settings());
        } catch (VnstreamException e) {
            // The change is invalid under this run's settings, so the partition that accepted it must have other
            // settings.
            ledger.setMixedMs(ledger.getLastWindowEndMs());
            return false;
        }
        records.save(opening);
        return true;
    }

    RunConditions conditions(RunState state) {
        return conditions.computeIfAbsent(state == RunState.RUNNING, plan::conditions);
    }

    RunEntry entry(RunState state) {
        return new RunEntry(
                name,
                state,
                plan.settings(),
                opening.getStarted() ? Instant.ofEpochMilli(opening.getSentMs()) : null,
                state == RunState.INCOMPLETE && isOver());
    }

    /** Whether its end has come on every partition, or on some with nothing more for a while. */
    boolean isOver() {
        return ledger.getSent() != null
                && (ledger.getIdle() || ledger.getPartitions().stream().allMatch(PartitionProgress::getEnded));
    }

    /** Whether a window may mix old and new conditions. */
    boolean isMixed(long startMs) {
        return ledger.getMixedMs() != null
                && startMs <= ledger.getMixedMs()
                && Conditions.changes(plan.settings()).stream()
                        .filter(change -> change.getTime().isAfter(Instant.EPOCH))
                        .findFirst()
                        .map(first -> startMs >= first.getTime().toEpochMilli())
                        .orElse(true);
    }

    /** Notes that the windows which are open now lack events. */
    void doubtOpenWindows() {
        ledger.getCoverage().setDoubtedMs(Math.max(ledger.getCoverage().getDoubtedMs(), ledger.getLastWindowEndMs()));
    }

    boolean retires(Silence silence) {
        return silence.ofProducerMs() >= RETIRE_AFTER_MS;
    }

    /** Whether its events are sent as they happen, or at about that pace. A replay at full speed is far faster. */
    boolean isLive() {
        if (ledger.getEarliestMs() == null || ledger.getNewestSentMs() == null) {
            return false;
        }
        long sentMs = ledger.getNewestSentMs();
        return Math.abs(sentMs - ledger.getLastWindowEndMs()) <= PRESENT_MS + plan.windowMs()
                || ledger.getLastWindowEndMs() - ledger.getEarliestMs() <= 2 * (sentMs - opening.getSentMs());
    }

    RunState state() {
        if (isOver()) {
            boolean whole = ledger.getFailure() == null
                    && ledger.getSent() == ledger.getEvents()
                    && !ledger.getCoverage().getUnwritten();
            return whole ? RunState.COMPLETE : RunState.INCOMPLETE;
        }
        if (ledger.getAbandoned()) {
            return RunState.INCOMPLETE;
        }
        return ledger.getIdle() ? RunState.IDLE : RunState.RUNNING;
    }

    /**
     * Takes the count of broken files from the marks of partition 0 alone. Every partition gets each mark, and a
     * partition that lags would otherwise bring an older count back.
     */
    private void noteBrokenFiles(PartitionPassed mark) {
        RunCoverage coverage = ledger.getCoverage();
        boolean known = coverage.getBrokenFiles() == mark.getBrokenFiles()
                && Objects.equals(coverage.getFileFault(), mark.getFileFault());
        if (mark.getPartition() == 0 && !known) {
            coverage.setBrokenFiles(mark.getBrokenFiles());
            coverage.setFileFault(mark.getFileFault());
            ledger.setChanged(true);
        }
    }

    private void add(PartitionNotes notes) {
        RunCoverage coverage = ledger.getCoverage();
        notes.getReasons().forEach((reason, count) -> Reasons.add(coverage.getReasons(), reason, count));
        coverage.setAfterEnd(coverage.getAfterEnd() + notes.getAfterEnd());
        coverage.setInDegrees(coverage.getInDegrees() + notes.getInDegrees());
        coverage.setInSeconds(coverage.getInSeconds() + notes.getInSeconds());
        coverage.setLost(coverage.getLost() + notes.getLost());
        coverage.setStartLost(coverage.getStartLost() || notes.getStartLost());
        coverage.setUnwritten(coverage.getUnwritten() || notes.getUnwritten());
        ledger.setRefusedRecords(ledger.getRefusedRecords() + notes.getRefused());
        ledger.setChanged(true);
    }

    private void add(PartialSums partial, RunTimers timers) {
        int classIndex = partial.getClassIndex();
        Sums added;
        Fate fate = Fate.WINDOWLESS;
        if (progress(partial.getPartition()).getDisagrees()) {
            classIndex = 0;
            added = plan.analysis().emptySums();
            plan.analysis().addInvalid(added, partial.getEvents());
        } else {
            added = plan.analysis().decode(partial.getSums());
            fate = addToWindow(partial, added, timers.jump());
        }
        RunCoverage coverage = ledger.getCoverage();
        coverage.setWindowless(coverage.getWindowless() + (fate == Fate.WINDOWLESS ? partial.getEvents() : 0));
        coverage.setMissed(coverage.getMissed() + (fate == Fate.MISSED ? partial.getEvents() : 0));
        timers.coverage().count(fate, partial.getEvents());
        sums.add(classIndex, WindowSums.TOTAL, added);
        ledger.setEvents(ledger.getEvents() + partial.getEvents());
        ledger.setFitNanos(ledger.getFitNanos() + partial.getFitNanos());
        ledger.setKernel(partial.getKernel());
        ledger.setNewestSentMs(
                Math.max(Objects.requireNonNullElse(ledger.getNewestSentMs(), 0L), partial.getNewestSentMs()));
        ledger.setOldestNewSentMs(Math.min(
                Objects.requireNonNullElse(ledger.getOldestNewSentMs(), Long.MAX_VALUE), partial.getOldestSentMs()));
        ledger.setIdle(false);
        ledger.setAbandoned(false);
        ledger.setChanged(true);
    }

    private Fate addToWindow(PartialSums partial, Sums added, ClockJump jump) {
        Long start = partial.getWindowMs();
        if (partial.getLate() || (start != null && start + plan.windowMs() <= ledger.getExpiredMs())) {
            List<Long> late = ledger.getLate();
            IntStream.of(0, partial.getClassIndex())
                    .distinct()
                    .forEach(classIndex -> late.set(classIndex, late.get(classIndex) + partial.getEvents()));
            return Fate.MISSED;
        }
        if (start == null) {
            return Fate.WINDOWLESS;
        }
        boolean missed = start < ledger.getClosedMs();
        if (missed) {
            jump.missed(start, sums.get(0, start) == null, partial.getEvents());
        } else {
            jump.reset();
        }
        sums.add(partial.getClassIndex(), start, added);
        pendingWork.windowChanged(name, start);
        PartitionProgress progress = progress(partial.getPartition());
        progress.setEventsMs(partial.getEarliestMs());
        progress.setLatestWindowMs(Math.max(progress.getLatestWindowMs(), start));
        noteMixing(progress);
        ledger.setEarliestMs(
                Math.min(Objects.requireNonNullElse(ledger.getEarliestMs(), Long.MAX_VALUE), partial.getEarliestMs()));
        ledger.setLastWindowEndMs(Math.max(ledger.getLastWindowEndMs(), start + plan.windowMs()));
        return missed ? Fate.MISSED : Fate.IN_TIME;
    }

    private void noteMixing(PartitionProgress progress) {
        long due = Conditions.changes(plan.settings()).stream()
                .filter(change -> change.getTime().toEpochMilli() <= progress.getLatestWindowMs())
                .count();
        if (due > progress.getChanges()) {
            ledger.setMixedMs(
                    Math.max(Objects.requireNonNullElse(ledger.getMixedMs(), 0L), progress.getLatestWindowMs()));
        }
    }

    void setAbandoned(boolean abandoned) {
        if (ledger.getAbandoned() != abandoned) {
            ledger.setAbandoned(abandoned);
            ledger.setChanged(true);
        }
    }

    PartitionProgress progress(int partition) {
        return ledger.getPartitions().get(partition);
    }
}
