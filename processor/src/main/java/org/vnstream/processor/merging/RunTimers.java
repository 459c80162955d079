package org.vnstream.processor.merging;

import org.vnstream.processor.coverage.Coverage;

/**
 * The counts and timers of one run that go by the wall clock. They are not stored, so a restart begins them anew, and
 * the time in which no processor was at work does not count.
 */
record RunTimers(Silence silence, Coverage coverage, ClockJump jump, PublishSchedule schedule) {
    RunTimers(int partitions) {
        this(new Silence(partitions), new Coverage(partitions), new ClockJump(), new PublishSchedule());
    }
}
