package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.state.SeenNumbers;
import org.vnstream.processor.run.RunStores;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/**
 * The event numbers that this partition has seen in each run. Two events with the same number have the same key, so
 * they come to the same partition.
 */
final class Duplicates {
    /** Numbers in one entry. This is part of the stored state. */
    private static final int BLOCK = 1024;

    /**
     * The most entries to delete in one sweep. Event numbers that lie far apart take an entry each, and deleting all of
     * a run's entries could outlast a transaction.
     */
    private static final int DELETED_AT_ONCE = 2000;

    /** Starts the key of a run whose numbers are still to be deleted. */
    private static final String ENDED = RunStores.NOT_A_RUN + "forgotten/";

    private final KeyValueStore<String, SpecificRecord> store;
    private final Deque<String> ended = new ArrayDeque<>();

    Duplicates(KeyValueStore<String, SpecificRecord> store) {
        this.store = store;
        RunStores.startingWith(store, ENDED).forEach(entry -> ended.add(entry.key.substring(ENDED.length())));
    }

    /** Remembers the number, and throws {@link VnstreamException} if it is known. */
    void requireNew(String run, long number) {
        String key = prefix(run) + Math.floorDiv(number, BLOCK);
        BitSet seen = store.get(key) instanceof SeenNumbers block ? BitSet.valueOf(block.getBits()) : new BitSet();
        if (seen.get(Math.floorMod(number, BLOCK))) {
            throw new VnstreamException(Reasons.duplicate(number));
        }
        seen.set(Math.floorMod(number, BLOCK));
        store.put(key, new SeenNumbers(ByteBuffer.wrap(seen.toByteArray())));
    }

    void forget(String run) {
        ended.add(run);
        store.put(ENDED + run, new SeenNumbers(ByteBuffer.allocate(0)));
    }

    /** Deletes some of the stored numbers of the runs that have ended. */
    void sweep() {
        if (!ended.isEmpty()) {
            List<KeyValue<String, SpecificRecord>> entries =
                    RunStores.startingWith(store, prefix(ended.element()), DELETED_AT_ONCE);
            entries.forEach(entry -> store.put(entry.key, null));
            if (entries.size() < DELETED_AT_ONCE) {
                store.put(ENDED + ended.remove(), null);
            }
        }
    }

    private static String prefix(String run) {
        return RunStores.NOT_A_RUN + "seen/" + run + RunStores.NOT_A_RUN;
    }
}
