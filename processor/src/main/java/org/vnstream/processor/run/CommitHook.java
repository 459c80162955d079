package org.vnstream.processor.run;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/**
 * Runs an action of a task just before its next commit, inside that transaction. Kafka Streams has no such hook, but it
 * flushes the caches of all stores before it commits. So this is a cached store that keeps nothing: a task puts a ticket
 * into the cache, and the action runs when the ticket reaches the store. A full cache makes that happen sooner, even at
 * once. The action must write only to stores without a cache, since another cache may have been flushed already.
 *
 * <p>That order is Kafka's behaviour and not its promise. {@link WriteBehind} notices if it ever fails.
 */
public final class CommitHook implements KeyValueBytesStoreSupplier {
    private final String name;
    private final AtomicLong tickets = new AtomicLong();

    /**
     * The actions that wait, by ticket. A task's number would not do as the key, because all tasks of a stage share
     * this map, and during a rebalance two threads may hold a task of the same number.
     */
    private final Map<Long, Runnable> waiting = new ConcurrentHashMap<>();

    /** The name is that of its store. */
    public CommitHook(String name) {
        this.name = name;
    }

    public StoreBuilder<?> store() {
        return Stores.keyValueStoreBuilder(this, Serdes.String(), Serdes.Long())
                .withCachingEnabled()
                .withLoggingDisabled();
    }

    /** A new ticket, which a task uses from its start until it is closed. */
    long newTicket() {
        return tickets.incrementAndGet();
    }

    /** Has the action run once before the task's next commit. */
    void request(ProcessingContext task, long ticket, Runnable action) {
        if (waiting.put(ticket, action) == null) {
            task.<KeyValueStore<String, Long>>getStateStore(name).put(name, ticket);
        }
    }

    void cancel(long ticket) {
        waiting.remove(ticket);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String metricsScope() {
        return "in-memory";
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
        return new InMemoryKeyValueStore(name) {
            @Override
            public synchronized void put(Bytes key, byte[] ticket) {
                Runnable action = waiting.remove(Serdes.Long().deserializer().deserialize("", ticket));
                if (action != null) {
                    action.run();
                }
            }
        };
    }
}
