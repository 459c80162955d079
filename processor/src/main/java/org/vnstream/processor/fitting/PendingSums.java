package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;

/**
 * The sums that this partition has not sent on yet, one cell for each run, window and class. A commit can come after
 * any event, so each slice of the sums that it changes is written through to the store; only a restart reads it.
 */
final class PendingSums {
    /** In place of a window, for events without a valid time. */
    static final long NO_WINDOW = -1;

    /** In place of a window, for events whose own has expired. */
    static final long LATE = -2;

    private static final int HEADER_BYTES = 5 * Long.BYTES;

    /** A slot of the store is a class and a slice of its sums. This is part of the stored state. */
    private static final int CLASS_SLOTS = 32;

    /** Where an event goes, and its times in ms. */
    record Place(String run, long windowMs, int classIndex, long timeMs, long sentMs) {}

    /** The counts and times of some events. */
    private static final class Tally {
        long events;
        long earliestMs = Long.MAX_VALUE;
        long oldestSentMs = Long.MAX_VALUE;
        long newestSentMs;
        long fitNanos;

        static Tally read(ByteBuffer header) {
            Tally tally = new Tally();
            tally.events = header.getLong();
            tally.earliestMs = header.getLong();
            tally.oldestSentMs = header.getLong();
            tally.newestSentMs = header.getLong();
            tally.fitNanos = header.getLong();
            return tally;
        }

        /** The events are counted in slice 0 alone. */
        byte[] writeInto(byte[] bytes, int slice) {
            return ByteBuffer.wrap(bytes)
                    .putLong(slice == 0 ? events : 0)
                    .putLong(earliestMs)
                    .putLong(oldestSentMs)
                    .putLong(newestSentMs)
                    .putLong(slice == 0 ? fitNanos : 0)
                    .array();
        }
    }

    private record Cell(Sums sums, Tally tally, Set<Bytes> storedAt) {}

    private final KeyValueStore<Bytes, byte[]> store;
    private final Outlet outlet;
    private final int partition;
    private final Map<Bytes, Cell> cells = new LinkedHashMap<>();

    /** What a restart found in the store. It is sent on as it is, so only the merge stage needs to read it. */
    private final Map<Bytes, byte[]> recovered = new LinkedHashMap<>();

    PendingSums(KeyValueStore<Bytes, byte[]> store, Outlet outlet, int partition) {
        this.store = store;
        this.outlet = outlet;
        this.partition = partition;
        try (KeyValueIterator<Bytes, byte[]> stored = store.all()) {
            stored.forEachRemaining(entry -> recovered.put(entry.key, entry.value));
        }
    }

    /** Counts one event, which {@code addition} adds to the sums of its cell. */
    void add(Place place, RunAnalysis analysis, long fitNanos, Consumer<Sums> addition) {
        sendRecovered();
        Cell cell = cells.computeIfAbsent(
                key(place, 0), unused -> new Cell(analysis.emptySums(), new Tally(), new HashSet<>()));
        addition.accept(cell.sums);
        Tally tally = cell.tally;
        tally.events++;
        tally.earliestMs = Math.min(tally.earliestMs, place.timeMs());
        tally.oldestSentMs = Math.min(tally.oldestSentMs, place.sentMs());
        tally.newestSentMs = Math.max(tally.newestSentMs, place.sentMs());
        tally.fitNanos += fitNanos;
        for (int slice : cell.sums.takeChangedKeys()) {
            Bytes key = key(place, slice);
            cell.storedAt.add(key);
            store.put(key, tally.writeInto(SumsCodec.encodeSlice(cell.sums, slice, HEADER_BYTES), slice));
        }
    }

    int size() {
        return cells.size();
    }

    /** Sends every cell to the merge stage and forgets it. */
    void sendAll() {
        sendRecovered();
        cells.forEach((key, cell) -> {
            send(key, cell.tally, ByteBuffer.wrap(SumsCodec.encode(cell.sums, 0)));
            cell.storedAt.forEach(slice -> store.put(slice, null));
        });
        cells.clear();
    }

    private void sendRecovered() {
        recovered.forEach((key, bytes) -> {
            ByteBuffer stored = ByteBuffer.wrap(bytes);
            send(key, Tally.read(stored), stored.slice());
            store.put(key, null);
        });
        recovered.clear();
    }

    private void send(Bytes key, Tally tally, ByteBuffer sums) {
        long window = RunStores.timeOf(key);
        outlet.send(
                RunStores.runOf(key),
                new PartialSums(
                        partition,
                        window < 0 ? null : window,
                        window == LATE,
                        RunStores.slotOf(key) % CLASS_SLOTS,
                        tally.events,
                        sums,
                        tally.earliestMs,
                        tally.oldestSentMs,
                        tally.newestSentMs,
                        tally.fitNanos,
                        RunAnalysis.kernel()));
    }

    private static Bytes key(Place place, int slice) {
        return RunStores.key(place.run(), slice * CLASS_SLOTS + place.classIndex(), place.windowMs());
    }
}
