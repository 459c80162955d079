package org.vnstream.processor.merging;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.RunCoverage;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.RunMonitor;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.processor.coverage.Coverage;
import org.vnstream.processor.coverage.CoverageCheck;
import org.vnstream.processor.coverage.SilenceCheck;
import org.vnstream.processor.run.Outlet;

/** One round of publishing for one run: closes and judges windows, sends what has changed, deletes what has expired. */
final class RunPublisher {
    /** Windows times classes in one round, so that a backlog never outlasts a transaction or holds up other runs. */
    private static final int CELLS_IN_A_ROUND = 600;

    private static final long SIGN_OF_LIFE_MS = 5000;

    private final MergedRun run;
    private final RunLedger ledger;
    private final PendingWork pendingWork;
    private final Outlet outlet;
    private final Coverage coverage;
    private final CoverageCheck rule;
    private final Summaries summaries;
    private final Instant now;
    private final int classes;
    private final int windowsInARound;
    private final PublishSchedule schedule;
    private @Nullable RunMonitor monitor;
    private final List<Alert> newAlerts = new ArrayList<>();

    RunPublisher(MergedRun run, RunTimers timers, PendingWork pendingWork, Outlet outlet) {
        this.run = run;
        this.ledger = run.ledger;
        this.pendingWork = pendingWork;
        this.outlet = outlet;
        this.summaries = new Summaries(run);
        this.now = Instant.ofEpochMilli(outlet.nowMs());
        this.coverage = timers.coverage();
        this.schedule = timers.schedule();
        this.rule = new CoverageCheck(run.name, ledger, run.plan.settings(), coverage, now);
        this.classes = run.plan.analysis().classNames().size();
        this.windowsInARound = Math.max(1, CELLS_IN_A_ROUND / classes);
    }

    /**
     * Does the round.
     *
     * @param lastRound whether the run is over or retired, so that its windows can go once all is published
     * @param behindMs by partition, how far the reading is behind the present
     * @return whether all is published
     */
    boolean publish(boolean lastRound, IntToLongFunction behindMs) {
        if (ledger.getPublishedState() == null && ledger.getEarliestMs() != null) {
            // A run makes itself known before its windows, so that none is taken for that of a former run of its name.
            revise();
            publishRun(RunState.RUNNING, classes);
        }
        if (rule.isMissingEvents()) {
            run.doubtOpenWindows();
        }
        boolean allClosed = closeWindows();
        boolean full = schedule.isDue(ledger.getChanged(), now.toEpochMilli())
                || monitor != null
                || lastRound
                || run.state() != RunState.RUNNING
                || ledger.getPublishedState() != RunState.RUNNING;
        List<Long> changed = full ? pendingWork.takeChangedWindows(run.name, windowsInARound) : List.of();
        boolean done = allClosed && changed.size() < windowsInARound;
        if (done && lastRound) {
            send(run.isOver() ? monitor().end(now) : monitor().retire(ledger.getClosedMs(), now));
        }
        saveChecks(done && lastRound);
        send(SilenceCheck.update(run.name, ledger, run.plan.settings(), lastRound, now));
        send(rule.update(behindMs, run.isLive(), done && lastRound));
        // Whoever sees a state other than RUNNING may rely on having seen every window.
        RunState state = done ? run.state() : RunState.RUNNING;
        if (ledger.getChanged()
                || owesSignOfLife(state)
                || (full && schedule.isBehind())
                || !changed.isEmpty()
                || state != ledger.getPublishedState()) {
            revise();
            publishWindows(changed);
            publishRun(state, full || !newAlerts.isEmpty() ? classes : 1);
            schedule.published(full && done, now.toEpochMilli());
        }
        if (done && full) {
            deleteExpired(lastRound);
        }
        run.records.save(ledger);
        return done;
    }

    /** A run whose events may come seldom is published meanwhile too, so that readers can tell its silence from a dead processor. */
    private boolean owesSignOfLife(RunState state) {
        return state == RunState.RUNNING
                && run.plan.settings().getIdleMs() > RunQuality.USUAL_IDLE_MS
                && now.toEpochMilli() - ledger.getRevision() >= SIGN_OF_LIFE_MS;
    }

    /** A revision is the time, so that it rises even where the state has been lost or has gone back. */
    private void revise() {
        ledger.setRevision(Math.max(ledger.getRevision() + 1, now.toEpochMilli()));
    }

    /** Judges, in order, the windows that every partition has passed. Returns whether none is left. */
    private boolean closeWindows() {
        long limitMs = run.plan.windowOf(ledger.getPassedMs());
        List<Long> closing = run.sums.starts(ledger.getClosedMs(), limitMs, windowsInARound);
        closing.forEach(start -> pendingWork.windowChanged(run.name, start));
        for (long start : closing) {
            List<Sums> window = IntStream.range(0, classes)
                    .mapToObj(classIndex -> run.sums.getOrEmpty(classIndex, start))
                    .toList();
            boolean endsRun = run.isOver() && start + run.plan.windowMs() == ledger.getLastWindowEndMs();
            RunCoverage doubts = ledger.getCoverage();
            boolean doubtful = start < doubts.getDoubtedMs() || doubts.getPoolDoubted() || run.isMixed(start);
            RunMonitor.Judgement judgement = monitor()
                    .judge(start, window, run.plan.extentOf(start, ledger.getEarliestMs(), endsRun), doubtful, now);
            send(judgement.alerts());
            // A window that is too small to judge will share the verdict of the next.
            doubts.setPoolDoubted(doubtful && judgement.checked() == Verdict.NOT_JUDGED);
            for (int classIndex = 0; classIndex < classes; classIndex++) {
                if (classIndex == 0 || run.plan.watches().changes(window.get(classIndex)) != null) {
                    run.sums.put(classIndex, start, window.get(classIndex));
                }
            }
        }
        if (!closing.isEmpty()) {
            coverage.windowsJudged();
        }
        boolean all = closing.size() < windowsInARound;
        long reachedMs = all ? limitMs : closing.get(closing.size() - 1) + run.plan.windowMs();
        ledger.setClosedMs(Math.max(ledger.getClosedMs(), reachedMs));
        return all;
    }

    private void publishWindows(List<Long> changed) {
        // A change to a window also changes the moving windows that end with the next few.
        long reachMs = run.plan.settings().getMovingWindows() * run.plan.windowMs();
        NavigableSet<Long> affected = new TreeSet<>();
        for (long start : changed) {
            long fromMs = affected.isEmpty() ? start : Math.max(start, affected.last() + 1);
            affected.addAll(run.sums.starts(fromMs, start + reachMs, Integer.MAX_VALUE));
        }
        Set<Long> tumbling = Set.copyOf(changed);
        for (long start : affected) {
            for (int classIndex = 0; classIndex < classes; classIndex++) {
                if (tumbling.contains(start)) {
                    sendUnlessEmpty(summaries.tumbling(classIndex, start));
                }
                sendUnlessEmpty(summaries.moving(classIndex, start));
            }
        }
    }

    private void publishRun(RunState state, int firstClasses) {
        for (int classIndex = firstClasses - 1; classIndex >= 0; classIndex--) {
            Summary summary = summaries.whole(classIndex, state, now.toEpochMilli());
            addVerdicts(summary, classIndex);
            summary.setNewAlerts(classIndex == 0 && !newAlerts.isEmpty() ? List.copyOf(newAlerts) : null);
            outlet.send(run.name, summary);
        }
        if (state != ledger.getPublishedState()) {
            outlet.send(run.name, run.entry(state));
        }
        ledger.setPublishedState(state);
        ledger.setOldestNewSentMs(null);
        ledger.setChanged(false);
    }

    private void deleteExpired(boolean all) {
        long expiredMs = all ? ledger.getClosedMs() : run.plan.expiredAt(ledger.getClosedMs());
        ledger.setExpiredMs(Math.max(ledger.getExpiredMs(), expiredMs));
        // An expired window stays while the moving window of one that can be revised reaches back to it.
        long keepMs = all ? 0 : (run.plan.settings().getMovingWindows() - 1) * run.plan.windowMs();
        long deleteBeforeMs = ledger.getExpiredMs() - keepMs;
        run.sums
                .starts(ledger.getDeletedMs(), deleteBeforeMs, Integer.MAX_VALUE)
                .forEach(start -> run.records.save(start, null));
        run.sums.delete(ledger.getDeletedMs(), deleteBeforeMs);
        ledger.setDeletedMs(Math.max(ledger.getDeletedMs(), deleteBeforeMs));
    }

    private void addVerdicts(Summary summary, int classIndex) {
        RunMonitor.verdicts(run.plan, summary.getClass$(), run.records.checks(classIndex))
                .addTo(summary, run.plan.watches(), classIndex == 0 ? SilenceCheck.status(ledger, run.isOver()) : null);
        summary.setChecks(rule.overrule(summary.getChecks(), classIndex == 0));
        for (Watched one : Objects.requireNonNullElse(summary.getWatched(), List.<Watched>of())) {
            one.setStatus(rule.overrule(List.of(one.getStatus()), false).get(0));
        }
    }

    /** The checks' memory is large, so it is read only in a round that needs it. */
    private RunMonitor monitor() {
        if (monitor == null) {
            monitor = new RunMonitor(run.name, run.plan, run.good, run.records::checks, run.records::memory);
        }
        return monitor;
    }

    /** A run that is over keeps only its verdicts. One that has only retired may come back. */
    private void saveChecks(boolean last) {
        for (int classIndex = 0; monitor != null && classIndex < classes; classIndex++) {
            run.records.save(
                    classIndex, monitor.state(classIndex), last && run.isOver() ? null : monitor.memory(classIndex));
        }
    }

    private void sendUnlessEmpty(Summary window) {
        if (RunQuality.eventsOf(window) > 0) {
            outlet.send(run.name, window);
        }
    }

    private void send(List<Alert> alerts) {
        for (Alert alert : alerts) {
            outlet.send(alert.getId(), alert);
            newAlerts.add(alert);
            ledger.setChanged(true);
        }
    }
}
