package org.vnstream.processor.merging;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.processor.run.RunStores;

/** What the merge stage still has to do, kept across restarts: runs to watch, and windows to publish. */
record PendingWork(KeyValueStore<Bytes, byte[]> store) {
    private static final int WINDOW_SLOT = 0;
    private static final int WATCH_SLOT = 1;
    private static final byte[] PRESENT = {1};

    void watch(String run) {
        store.put(RunStores.key(run, WATCH_SLOT, 0), PRESENT);
    }

    void stopWatching(String run) {
        store.put(RunStores.key(run, WATCH_SLOT, 0), null);
    }

    List<String> watchedRuns() {
        List<String> runs = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
            entries.forEachRemaining(entry -> {
                if (RunStores.slotOf(entry.key) == WATCH_SLOT) {
                    runs.add(RunStores.runOf(entry.key));
                }
            });
        }
        return runs;
    }

    void windowChanged(String run, long windowMs) {
        store.put(RunStores.key(run, WINDOW_SLOT, windowMs), PRESENT);
    }

    /** Removes and returns the starts of the oldest changed windows. */
    List<Long> takeChangedWindows(String run, int limit) {
        List<Long> starts = WindowSums.timesIn(store, run, 0, Long.MAX_VALUE, limit);
        starts.forEach(start -> store.put(RunStores.key(run, WINDOW_SLOT, start), null));
        return starts;
    }
}
