package org.vnstream.processor.merging;

import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.monitor.GoodWindows;
import org.vnstream.processor.run.RunStores;

/** The stored sums of one run's blocks of good windows. They share a store with its {@link WindowSums}. */
record BlockSums(SumsCache cache, String run, RunAnalysis analysis) implements GoodWindows.Store {
    /** The slots below this are those of the windows' classes. It is part of the stored state. */
    private static final int FIRST_SLOT = 1024;

    /**
     * A block is missing only after sums have been lost in a restart. The run then has the alert {@code lost}, so empty
     * sums can stand in for the block.
     */
    @Override
    public Sums get(int classIndex, long startMs) {
        Sums sums = cache.get(RunStores.key(run, FIRST_SLOT + classIndex, startMs), analysis);
        return sums == null ? analysis.emptySums() : sums;
    }

    @Override
    public void put(int classIndex, long startMs, @Nullable Sums sums) {
        Bytes key = RunStores.key(run, FIRST_SLOT + classIndex, startMs);
        if (sums == null) {
            cache.delete(key);
        } else {
            // The block needs a copy, because late events go on changing the window's own sums.
            Sums copy = analysis.emptySums();
            copy.merge(sums);
            cache.put(key, copy);
        }
    }
}
