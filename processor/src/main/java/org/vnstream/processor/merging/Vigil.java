package org.vnstream.processor.merging;

import org.vnstream.processor.coverage.Coverage;

/** All that the merge stage knows of a run in memory alone, because it depends on the clock. */
record Vigil(Silence silence, Coverage coverage, ClockJump jump, Cadence cadence) {
    Vigil(int partitions) {
        this(new Silence(partitions), new Coverage(partitions), new ClockJump(), new Cadence());
    }
}
