package org.vnstream.processor.run;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the sums that a task keeps as objects to its store, once in a commit and however often they have changed.
 *
 * <p>A run gets a mark in the store as soon as it has unwritten sums, and loses it when they are written. Both happen in
 * one transaction, so no mark is ever committed, unless the {@link CommitHook} has failed. A task that finds one when it
 * restores knows that the run has lost sums.
 */
public final class WriteBehind {
    private static final Logger LOG = LoggerFactory.getLogger(WriteBehind.class);

    /** No sums have this slot. It is part of the stored state. */
    private static final int MARK_SLOT = -1;

    private static final byte[] MARK = {1};

    private final CommitHook hook;
    private final long ticket;
    private final ProcessingContext task;
    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<Bytes, Supplier<byte[]>> unwritten = new LinkedHashMap<>();
    private final Set<String> marked = new HashSet<>();

    /**
     * An object serves a task from its start until it is closed. The store must have no cache, as {@link CommitHook}
     * explains.
     */
    public WriteBehind(CommitHook hook, ProcessingContext task, String store) {
        this.hook = hook;
        this.ticket = hook.newTicket();
        this.task = task;
        this.store = task.getStateStore(store);
    }

    /** The store itself, which lacks what is still to be written. */
    public KeyValueStore<Bytes, byte[]> store() {
        return store;
    }

    /** Has a key of {@link RunStores#key} written before the next commit, with the value that it has by then. */
    public void put(Bytes key, Supplier<byte[]> value) {
        if (unwritten.put(key, value) == null && marked.add(RunStores.runOf(key))) {
            store.put(markOf(RunStores.runOf(key)), MARK);
        }
    }

    /** Writes a key at once if it is waiting, so that its object can be dropped. */
    public void write(Bytes key) {
        Supplier<byte[]> value = unwritten.remove(key);
        if (value != null) {
            store.put(key, value.get());
        }
    }

    public void delete(Bytes key) {
        unwritten.remove(key);
        store.put(key, null);
    }

    /**
     * Asks for the sums to be written before the next commit. Call it last in the work on a record or a timer, because
     * they may be written at once.
     */
    public void settle() {
        if (!marked.isEmpty()) {
            hook.request(task, ticket, this::writeAll);
        }
    }

    /** Ends the task's life. What is still unwritten belongs to a transaction that has been aborted. */
    public void close() {
        hook.cancel(ticket);
    }

    public static boolean isMark(Bytes key) {
        return RunStores.slotOf(key) == MARK_SLOT;
    }

    /** Whether an earlier life of the task has lost sums of a run. It says so once, and the caller must record it. */
    public boolean takeLoss(String run) {
        if (marked.contains(run) || store.get(markOf(run)) == null) {
            return false;
        }
        LOG.error("Kafka Streams committed before the sums of the run {} were written, and some are lost", run);
        store.put(markOf(run), null);
        return true;
    }

    private void writeAll() {
        unwritten.forEach((key, value) -> store.put(key, value.get()));
        unwritten.clear();
        marked.forEach(run -> store.put(markOf(run), null));
        marked.clear();
    }

    private static Bytes markOf(String run) {
        return RunStores.key(run, MARK_SLOT, 0);
    }
}
