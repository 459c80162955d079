package org.vnstream.processor.fitting;

import org.vnstream.analysis.event.GoodnessOfFit;
import org.vnstream.avro.state.PartitionRun;
import org.vnstream.monitor.RunPlan;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.VnstreamException;

/** One run as one partition sees it: its stored state, and the rules that give an event its window. */
final class OpenRun {
    final String name;
    final PartitionRun state;
    final RunPlan plan;
    final GoodnessOfFit goodnessOfFit = new GoodnessOfFit();

    OpenRun(String name, PartitionRun state) {
        this.name = name;
        this.state = state;
        this.plan = RunPlan.of(state.getOpening().getSettings());
    }

    /** Refuses a collision time that cannot be right. */
    void requireSaneTime(long timeMs, long sentMs) {
        CollisionTimes.whyWild(timeMs, sentMs, plan.settings()).ifPresent(reason -> {
            throw new VnstreamException(reason);
        });
    }

    /**
     * The window of an event, or {@link PendingSums#LATE}. Marks reach every partition in the order that they were
     * sent, so deciding this by them, here, makes the same events late on any number of partitions.
     */
    long windowOf(long timeMs) {
        long window = plan.windowOf(timeMs);
        Long mark = state.getMarkMs();
        return mark != null && window + plan.windowMs() <= plan.expiredAt(mark) ? PendingSums.LATE : window;
    }
}
