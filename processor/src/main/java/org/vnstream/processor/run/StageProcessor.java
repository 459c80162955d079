package org.vnstream.processor.run;

import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** One task of either stage. It unwraps what {@link Restamp} has wrapped, and has the sums written before each commit. */
public final class StageProcessor<K, V> implements Processor<K, Record<K, V>, String, SpecificRecord> {
    /** Sets up a task's objects and timers, and returns the handler of its records. */
    public interface Setup<K, V> {
        Consumer<Record<K, V>> start(ProcessorContext<String, SpecificRecord> context, WriteBehind sums);
    }

    private final CommitHook hook;
    private final String sumsStore;
    private final Setup<K, V> setup;
    private @Nullable WriteBehind sums;
    private @Nullable Consumer<Record<K, V>> handler;

    public StageProcessor(CommitHook hook, String sumsStore, Setup<K, V> setup) {
        this.hook = hook;
        this.sumsStore = sumsStore;
        this.setup = setup;
    }

    /** Runs again after an aborted transaction, so nothing in memory outlives the state that it came from. */
    @Override
    public void init(ProcessorContext<String, SpecificRecord> context) {
        sums = new WriteBehind(hook, context, sumsStore);
        handler = setup.start(context, sums);
    }

    @Override
    public void process(Record<K, Record<K, V>> restamped) {
        Objects.requireNonNull(handler).accept(restamped.value());
        Objects.requireNonNull(sums).settle();
    }

    @Override
    public void close() {
        if (sums != null) {
            sums.close();
        }
    }
}
