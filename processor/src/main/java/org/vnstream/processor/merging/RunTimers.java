package org.vnstream.processor.merging;

import org.vnstream.processor.coverage.Coverage;

/** All that the merge stage knows of a run in memory alone, because it depends on the clock. */
record RunTimers(Silence silence, Coverage coverage, ClockJump jump, PublishSchedule schedule) {
    RunTimers(int partitions) {
        this(new Silence(partitions), new Coverage(partitions), new ClockJump(), new PublishSchedule());
    }
}
