package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.processor.analysis.RunAnalysis;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.SumsCodec;

/**
 * The sums that this partition has not sent on yet, one cell for each run, window and class. A commit can come after
 * any event, so every change is written through to the store; only a restart reads it.
 */
final class PendingSums {
    /** In place of a window, for events without a valid time. */
    static final long NO_WINDOW = -1;

    /** In place of a window, for events whose own has expired. */
    static final long LATE = -2;

    private static final int HEADER_BYTES = 5 * Long.BYTES;

    /** Where an event goes, and its times in ms. */
    record Place(String run, long windowMs, int classIndex, long timeMs, long sentMs) {}

    private static final class Cell {
        final double[] sums;
        long events;
        long earliestMs = Long.MAX_VALUE;
        long oldestSentMs = Long.MAX_VALUE;
        long newestSentMs;
        long fitNanos;

        Cell(double[] sums) {
            this.sums = sums;
        }

        static Cell decode(byte[] bytes) {
            ByteBuffer header = ByteBuffer.wrap(bytes);
            Cell cell = new Cell(SumsCodec.decode(ByteBuffer.wrap(bytes).position(HEADER_BYTES)));
            cell.events = header.getLong();
            cell.earliestMs = header.getLong();
            cell.oldestSentMs = header.getLong();
            cell.newestSentMs = header.getLong();
            cell.fitNanos = header.getLong();
            return cell;
        }

        byte[] encode() {
            return ByteBuffer.wrap(SumsCodec.encode(sums, HEADER_BYTES))
                    .putLong(events)
                    .putLong(earliestMs)
                    .putLong(oldestSentMs)
                    .putLong(newestSentMs)
                    .putLong(fitNanos)
                    .array();
        }
    }

    private final KeyValueStore<Bytes, byte[]> store;
    private final Outlet outlet;
    private final int partition;
    private final Map<Bytes, Cell> cells = new LinkedHashMap<>();

    PendingSums(KeyValueStore<Bytes, byte[]> store, Outlet outlet, int partition) {
        this.store = store;
        this.outlet = outlet;
        this.partition = partition;
        try (KeyValueIterator<Bytes, byte[]> stored = store.all()) {
            stored.forEachRemaining(entry -> cells.put(entry.key, Cell.decode(entry.value)));
        }
    }

    /** Counts one event, which {@code addition} adds to the sums of its cell. */
    void add(Place place, RunAnalysis analysis, long fitNanos, Consumer<double[]> addition) {
        Bytes key = RunStores.key(place.run(), place.classIndex(), place.windowMs());
        Cell cell = cells.computeIfAbsent(key, unused -> new Cell(analysis.emptySums()));
        addition.accept(cell.sums);
        cell.events++;
        cell.earliestMs = Math.min(cell.earliestMs, place.timeMs());
        cell.oldestSentMs = Math.min(cell.oldestSentMs, place.sentMs());
        cell.newestSentMs = Math.max(cell.newestSentMs, place.sentMs());
        cell.fitNanos += fitNanos;
        store.put(key, cell.encode());
    }

    int size() {
        return cells.size();
    }

    /** Sends every cell to the merge stage and forgets it. */
    void sendAll() {
        cells.forEach((key, cell) -> {
            long window = RunStores.timeOf(key);
            outlet.send(
                    RunStores.runOf(key),
                    new PartialSums(
                            partition,
                            window < 0 ? null : window,
                            window == LATE,
                            RunStores.slotOf(key),
                            cell.events,
                            ByteBuffer.wrap(SumsCodec.encode(cell.sums, 0)),
                            cell.earliestMs,
                            cell.oldestSentMs,
                            cell.newestSentMs,
                            cell.fitNanos,
                            RunAnalysis.kernel()));
            store.put(key, null);
        });
        cells.clear();
    }
}
