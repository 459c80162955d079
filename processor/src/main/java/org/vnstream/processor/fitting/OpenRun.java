package org.vnstream.processor.fitting;

import org.vnstream.avro.state.PartitionRun;
import org.vnstream.processor.run.RunPlan;
import org.vnstream.schemas.VnstreamException;

/** One run as one partition sees it: its stored state, and the rules that give an event its window. */
final class OpenRun {
    final String name;
    final PartitionRun state;
    final RunPlan plan;

    OpenRun(String name, PartitionRun state) {
        this.name = name;
        this.state = state;
        this.plan = RunPlan.of(state.getOpening().getSettings());
    }

    /** Refuses a collision time that cannot be right. */
    void requireSaneTime(long timeMs, long sentMs) {
        long limitMs = plan.settings().getMaxFutureMs();
        if (timeMs < 0) {
            throw new VnstreamException("its collision time, " + timeMs + " ms, is before 1970");
        }
        if (timeMs > sentMs + limitMs) {
            throw new VnstreamException("its collision time is %d s after it was sent, and %d s are allowed"
                    .formatted((timeMs - sentMs) / 1000, limitMs / 1000));
        }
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
