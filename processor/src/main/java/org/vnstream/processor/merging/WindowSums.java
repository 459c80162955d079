package org.vnstream.processor.merging;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    private final KeyValueStore<Bytes, byte[]> store;
    private final String run;
    private final RunAnalysis analysis;

    /** Those that are being added to, as they stand in the store. This spares decoding them for every partial sum. */
    private final Map<Bytes, Sums> kept = new HashMap<>();

    WindowSums(KeyValueStore<Bytes, byte[]> store, String run, RunAnalysis analysis) {
        this.store = store;
        this.run = run;
        this.analysis = analysis;
    }

    /** Adds sums to their class and to "all". */
    void add(int classIndex, long windowMs, Sums sums) {
        Bytes key = RunStores.key(run, classIndex, windowMs);
        Sums all = Objects.requireNonNullElseGet(kept.get(key), () -> getOrEmpty(classIndex, windowMs));
        all.merge(sums);
        put(classIndex, windowMs, all);
        // The totals and two windows of every class.
        if (kept.size() >= 3 * analysis.classNames().size()) {
            kept.clear();
        }
        kept.put(key, all);
        if (classIndex != 0) {
            add(0, windowMs, sums);
        }
    }

    /** Replaces those of one class. */
    void put(int classIndex, long windowMs, Sums sums) {
        Bytes key = RunStores.key(run, classIndex, windowMs);
        kept.remove(key);
        store.put(key, SumsCodec.encode(sums, 0));
    }

    @Nullable
    Sums get(int classIndex, long windowMs) {
        byte[] bytes = store.get(RunStores.key(run, classIndex, windowMs));
        return bytes == null ? null : analysis.decode(ByteBuffer.wrap(bytes));
    }

    Sums getOrEmpty(int classIndex, long windowMs) {
        Sums sums = get(classIndex, windowMs);
        return sums == null ? analysis.emptySums() : sums;
    }

    /** The starts of the first {@code limit} windows that start in [fromMs, toMs). */
    List<Long> starts(long fromMs, long toMs, int limit) {
        return timesIn(store, run, fromMs, toMs, limit);
    }

    /** Deletes the windows that start in [fromMs, toMs). */
    void delete(long fromMs, long toMs) {
        for (long start : starts(fromMs, toMs, Integer.MAX_VALUE)) {
            for (int classIndex = 0; classIndex < analysis.classNames().size(); classIndex++) {
                Bytes key = RunStores.key(run, classIndex, start);
                kept.remove(key);
                store.put(key, null);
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
