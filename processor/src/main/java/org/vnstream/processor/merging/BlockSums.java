package org.vnstream.processor.merging;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.monitor.GoodWindows;
import org.vnstream.processor.run.RunStores;

/** The stored sums of one run's blocks of good windows. They share a store with its {@link WindowSums}. */
record BlockSums(KeyValueStore<Bytes, byte[]> store, String run, RunAnalysis analysis) implements GoodWindows.Store {
    /** The slots below this are those of the windows' classes. It is part of the stored state. */
    private static final int FIRST_SLOT = 1024;

    @Override
    public Sums get(int classIndex, long startMs) {
        return analysis.decode(ByteBuffer.wrap(store.get(RunStores.key(run, FIRST_SLOT + classIndex, startMs))));
    }

    @Override
    public void put(int classIndex, long startMs, @Nullable Sums sums) {
        store.put(
                RunStores.key(run, FIRST_SLOT + classIndex, startMs), sums == null ? null : SumsCodec.encode(sums, 0));
    }
}
