package org.vnstream.processor.run;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.vnstream.schemas.RecordCodec;

/**
 * The kinds of store that the stages use. A cache lets a key that is put for every event reach the changelog once in a
 * commit. Sums have none, since {@link WriteBehind} does the same for them without encoding them each time.
 */
public final class RunStores {
    /** Starts the text keys that are not a run's name, which never holds a control character. */
    public static final String NOT_A_RUN = "\0";

    private RunStores() {}

    /** Records by a text key, on disk. */
    public static StoreBuilder<?> records(String name) {
        return Stores.keyValueStoreBuilder(
                        Stores.persistentKeyValueStore(name), Serdes.String(), RecordCodec.serde(SpecificRecord.class))
                .withCachingEnabled();
    }

    /** Bytes by {@link #key}, on disk. */
    public static StoreBuilder<?> bytesOnDisk(String name) {
        return bytes(Stores.persistentKeyValueStore(name));
    }

    /** Bytes by {@link #key}, for entries that are soon deleted, which would litter RocksDB. */
    public static StoreBuilder<?> bytesInMemory(String name) {
        return bytes(Stores.inMemoryKeyValueStore(name));
    }

    /** The entries of a store of records whose keys start so. */
    public static List<KeyValue<String, SpecificRecord>> startingWith(
            KeyValueStore<String, SpecificRecord> store, String prefix) {
        return startingWith(store, prefix, Integer.MAX_VALUE);
    }

    /** The first few of them. */
    public static List<KeyValue<String, SpecificRecord>> startingWith(
            KeyValueStore<String, SpecificRecord> store, String prefix, int limit) {
        List<KeyValue<String, SpecificRecord>> found = new ArrayList<>();
        try (KeyValueIterator<String, SpecificRecord> entries = store.prefixScan(prefix, new StringSerializer())) {
            while (found.size() < limit && entries.hasNext()) {
                found.add(entries.next());
            }
        }
        return found;
    }

    /** A key that sorts by run, then slot, then time. A run's name never holds a zero byte. */
    public static Bytes key(String run, int slot, long timeMs) {
        byte[] name = run.getBytes(StandardCharsets.UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(name.length + 1 + Short.BYTES + Long.BYTES)
                .put(name)
                .put((byte) 0)
                .putShort((short) slot)
                .putLong(timeMs ^ Long.MIN_VALUE)
                .array());
    }

    public static String runOf(Bytes key) {
        return new String(key.get(), 0, key.get().length - 1 - Short.BYTES - Long.BYTES, StandardCharsets.UTF_8);
    }

    public static int slotOf(Bytes key) {
        return ByteBuffer.wrap(key.get()).getShort(key.get().length - Short.BYTES - Long.BYTES);
    }

    public static long timeOf(Bytes key) {
        return ByteBuffer.wrap(key.get()).getLong(key.get().length - Long.BYTES) ^ Long.MIN_VALUE;
    }

    private static StoreBuilder<?> bytes(KeyValueBytesStoreSupplier supplier) {
        return Stores.keyValueStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray());
    }
}
