package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.WriteBehind;

/**
 * The sums that this partition has not sent on yet, one cell for each run, window and class. Those that a commit finds
 * unsent are written to the store, which only a restart reads.
 */
final class PendingSums {
    /** In place of a window, for events without a valid time. */
    static final long NO_WINDOW = -1;

    /** In place of a window, for events whose own has expired. */
    static final long LATE = -2;

    private static final int HEADER_BYTES = 5 * Long.BYTES;

    /**
     * The slot of a key in the store is the index of a class. Release 0.2 stored a class's sums in slices, and added
     * this number to the slot for each further slice.
     */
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

        byte[] writeInto(byte[] bytes) {
            return ByteBuffer.wrap(bytes)
                    .putLong(events)
                    .putLong(earliestMs)
                    .putLong(oldestSentMs)
                    .putLong(newestSentMs)
                    .putLong(fitNanos)
                    .array();
        }
    }

    private record Cell(Sums sums, Tally tally) {
        byte[] encode() {
            return tally.writeInto(SumsCodec.encode(sums, HEADER_BYTES));
        }
    }

    private final WriteBehind writer;
    private final PendingNotes notes;
    private final Outlet outlet;
    private final int partition;
    private final Map<Bytes, Cell> cells = new LinkedHashMap<>();

    /** What a restart found in the store. It is sent on as it is, so only the merge stage needs to read it. */
    private final Map<Bytes, byte[]> recovered = new LinkedHashMap<>();

    PendingSums(WriteBehind writer, PendingNotes notes, Outlet outlet) {
        this.writer = writer;
        this.notes = notes;
        this.outlet = outlet;
        this.partition = outlet.context().taskId().partition();
        try (KeyValueIterator<Bytes, byte[]> stored = writer.store().all()) {
            stored.forEachRemaining(entry -> recovered.put(entry.key, entry.value));
        }
    }

    /** Counts one event, which {@code addition} adds to the sums of its cell. */
    void add(Place place, RunAnalysis analysis, long fitNanos, Consumer<Sums> addition) {
        sendRecovered();
        Bytes key = RunStores.key(place.run(), place.classIndex(), place.windowMs());
        Cell cell = cells.computeIfAbsent(key, unused -> new Cell(analysis.emptySums(), new Tally()));
        addition.accept(cell.sums);
        Tally tally = cell.tally;
        tally.events++;
        tally.earliestMs = Math.min(tally.earliestMs, place.timeMs());
        tally.oldestSentMs = Math.min(tally.oldestSentMs, place.sentMs());
        tally.newestSentMs = Math.max(tally.newestSentMs, place.sentMs());
        tally.fitNanos += fitNanos;
        writer.put(key, cell::encode);
    }

    int size() {
        return cells.size();
    }

    /** Sends every cell to the merge stage and forgets it. */
    void sendAll() {
        sendRecovered();
        cells.forEach((key, cell) -> {
            send(key, cell.tally, ByteBuffer.wrap(SumsCodec.encode(cell.sums, 0)));
            writer.delete(key);
        });
        cells.clear();
    }

    private void sendRecovered() {
        recovered.forEach((key, bytes) -> {
            if (!WriteBehind.isMark(key)) {
                ByteBuffer stored = ByteBuffer.wrap(bytes);
                send(key, Tally.read(stored), stored.slice());
                writer.delete(key);
            } else if (writer.takeLoss(RunStores.runOf(key))) {
                notes.add(RunStores.runOf(key), note -> note.setUnwritten(true));
                // The loss is reported at once, so that the run cannot end as complete before the merge stage knows of
                // it.
                notes.sendAll();
            }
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
}
