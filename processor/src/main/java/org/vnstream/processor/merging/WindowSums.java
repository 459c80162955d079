package org.vnstream.processor.merging;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.processor.run.RunStores;

/** One run's stored sums, by class and tumbling window. A window exists when the class "all" has it. */
final class WindowSums {
    /** In place of a window's start, for the whole run. */
    static final long TOTAL = -1;

    private final SumsCache cache;
    private final String run;
    private final RunAnalysis analysis;

    WindowSums(SumsCache cache, String run, RunAnalysis analysis) {
        this.cache = cache;
        this.run = run;
        this.analysis = analysis;
    }

    /** Adds sums to their class and to "all". */
    void add(int classIndex, long windowMs, Sums sums) {
        Sums all = get(classIndex, windowMs);
        if (all == null) {
            all = analysis.emptySums();
            if (classIndex == 0) {
                // Windows are listed from the store, so a new one must be there at once.
                cache.writer.store().put(RunStores.key(run, 0, windowMs), SumsCodec.encode(all, 0));
            }
        }
        all.merge(sums);
        put(classIndex, windowMs, all);
        if (classIndex != 0) {
            add(0, windowMs, sums);
        }
    }

    /** Replaces those of one class. */
    void put(int classIndex, long windowMs, Sums sums) {
        cache.put(RunStores.key(run, classIndex, windowMs), sums);
    }

    /**
     * The sums of one class and window, or null. They are the cache's own object, so a caller that changes them must
     * {@linkplain #put put them back}.
     */
    @Nullable
    Sums get(int classIndex, long windowMs) {
        return cache.get(RunStores.key(run, classIndex, windowMs), analysis);
    }

    Sums getOrEmpty(int classIndex, long windowMs) {
        Sums sums = get(classIndex, windowMs);
        return sums == null ? analysis.emptySums() : sums;
    }

    /** The starts of the first {@code limit} windows that start in [fromMs, toMs). */
    List<Long> starts(long fromMs, long toMs, int limit) {
        return timesIn(cache.writer.store(), run, fromMs, toMs, limit);
    }

    /** Deletes the windows that start in [fromMs, toMs). */
    void delete(long fromMs, long toMs) {
        for (long start : starts(fromMs, toMs, Integer.MAX_VALUE)) {
            for (int classIndex = 0; classIndex < analysis.classNames().size(); classIndex++) {
                cache.delete(RunStores.key(run, classIndex, start));
            }
        }
    }

    /** The first {@code limit} times in [fromMs, toMs) that a store has under a run's slot 0. */
    static List<Long> timesIn(KeyValueStore<Bytes, byte[]> store, String run, long fromMs, long toMs, int limit) {
        List<Long> times = new ArrayList<>();
        if (fromMs < toMs) {
            try (KeyValueIterator<Bytes, byte[]> entries =
                    store.range(RunStores.key(run, 0, fromMs), RunStores.key(run, 0, toMs - 1))) {
                while (times.size() < limit && entries.hasNext()) {
                    times.add(RunStores.timeOf(entries.next().key));
                }
            }
        }
        return times;
    }
}
