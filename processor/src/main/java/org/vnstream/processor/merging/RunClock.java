package org.vnstream.processor.merging;

import java.util.function.IntPredicate;
import org.vnstream.avro.state.PartitionProgress;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.RunPlan;

/** How far a run has come in collision time, and what silence does to that. */
record RunClock(MergedRun run, RunTimers timers, PendingWork pendingWork) {
    /** The least silence after which a partition without marks stops holding windows open. */
    private static final long LEAST_SKIP_MS = 2000;

    /** Lets silence take its effect, and moves the run's clock to that of its slowest partition. */
    void advance(IntPredicate caughtUp) {
        RunLedger ledger = run.ledger;
        RunPlan plan = run.plan;
        Silence silence = timers.silence();
        if (timers.jump().isConfirmed()) {
            setClockBack();
        }
        long idleMs = plan.settings().getIdleMs();
        if (!ledger.getIdle() && silence.ofEventsMs() >= idleMs) {
            ledger.setIdle(true);
            ledger.setEventsWhenIdle(ledger.getEvents());
            ledger.setChanged(true);
            run.sums
                    .starts(ledger.getClosedMs(), Long.MAX_VALUE, Integer.MAX_VALUE)
                    .forEach(start -> pendingWork.windowChanged(run.name, start));
        }
        if (run.opening.getStarted()
                && silence.ofProducerMs() >= (run.opening.getKeepAlive() ? idleMs : MergedRun.RETIRE_AFTER_MS)) {
            run.setAbandoned(true);
        }

        // Where the clock had jumped, the marks and the highest times are still ahead of the events.
        boolean jumped = ledger.getPassedMs() < ledger.getJumpedToMs();
        long slowest = Long.MAX_VALUE;
        long furthest = 0;
        for (int p = 0; p < ledger.getPartitions().size(); p++) {
            PartitionProgress progress = run.progress(p);
            long passedMs = jumped
                    ? Math.min(
                            progress.getPassedMs(),
                            progress.getEventsMs() - plan.settings().getGraceMs())
                    : progress.getPassedMs();
            boolean silent =
                    (jumped || !progress.getMarked()) && silence.onPartitionMs(p) >= skipMs(plan) && caughtUp.test(p);
            furthest = Math.max(furthest, passedMs);
            if (!progress.getEnded() && !silent) {
                slowest = Math.min(slowest, passedMs);
            }
        }
        if (run.isOver() || run.retires(silence)) {
            slowest = ledger.getLastWindowEndMs();
        }
        // When every partition is skipped, none has anything on its way.
        ledger.setPassedMs(Math.max(ledger.getPassedMs(), slowest == Long.MAX_VALUE ? furthest : slowest));
    }

    /** Opens the windows again that closed before their events came, so that they are judged in their turn. */
    private void setClockBack() {
        RunLedger ledger = run.ledger;
        long backToMs = timers.jump().firstSkippedMs();
        ledger.setJumpedToMs(Math.max(ledger.getJumpedToMs(), ledger.getPassedMs()));
        ledger.setPassedMs(backToMs);
        ledger.setClosedMs(backToMs);
        ledger.getCoverage()
                .setMissed(ledger.getCoverage().getMissed() - timers.jump().events());
        timers.jump().reset();
        timers.coverage().clockSetBack();
    }

    static long skipMs(RunPlan plan) {
        return Math.max(LEAST_SKIP_MS, plan.settings().getGraceMs());
    }
}
