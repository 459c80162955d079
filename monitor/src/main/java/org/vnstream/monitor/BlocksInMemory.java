package org.vnstream.monitor;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;

/** Keeps the blocks of good windows of a run that has no store. They are encoded, which takes less memory. */
public record BlocksInMemory(RunAnalysis analysis, Map<List<Long>, byte[]> stored) implements GoodWindows.Store {
    @Override
    public Sums get(int classIndex, long startMs) {
        return analysis.decode(ByteBuffer.wrap(stored.get(List.of((long) classIndex, startMs))));
    }

    @Override
    public void put(int classIndex, long startMs, @Nullable Sums sums) {
        stored.compute(
                List.of((long) classIndex, startMs), (key, old) -> sums == null ? null : SumsCodec.encode(sums, 0));
    }
}
