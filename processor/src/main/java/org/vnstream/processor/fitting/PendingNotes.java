package org.vnstream.processor.fitting;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;

/** The notes that this partition has not sent on yet. They are written through to a store. */
final class PendingNotes {
    private static final String PREFIX = RunStores.NOT_A_RUN + "notes/";

    private final KeyValueStore<String, SpecificRecord> store;
    private final Outlet outlet;
    private final Map<String, PartitionNotes> byRun = new LinkedHashMap<>();

    PendingNotes(KeyValueStore<String, SpecificRecord> store, Outlet outlet) {
        this.store = store;
        this.outlet = outlet;
        RunStores.startingWith(store, PREFIX)
                .forEach(entry -> byRun.put(entry.key.substring(PREFIX.length()), (PartitionNotes) entry.value));
    }

    /** Adds to the notes on a run, or on {@link Outlet#EVERY_RUN}. */
    void add(String run, Consumer<PartitionNotes> addition) {
        PartitionNotes notes = byRun.computeIfAbsent(
                run,
                name -> new PartitionNotes(
                        outlet.context().taskId().partition(), new HashMap<>(), 0L, 0L, 0L, 0L, 0L, false));
        addition.accept(notes);
        store.put(PREFIX + run, notes);
    }

    void sendAll() {
        byRun.forEach((run, notes) -> {
            outlet.send(run, notes);
            store.put(PREFIX + run, null);
        });
        byRun.clear();
    }
}
