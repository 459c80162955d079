package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.state.SeenNumbers;
import org.vnstream.processor.run.RunStores;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The event numbers that this partition has seen in each run. Two events of one number share a key, and so meet. */
record Duplicates(KeyValueStore<String, SpecificRecord> store) {
    /** Numbers in one entry. This is part of the stored state. */
    private static final int BLOCK = 1024;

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
        RunStores.startingWith(store, prefix(run)).forEach(entry -> store.put(entry.key, null));
    }

    private static String prefix(String run) {
        return RunStores.NOT_A_RUN + "seen/" + run + RunStores.NOT_A_RUN;
    }
}
