package org.vnstream.processor.fitting;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.vnstream.avro.RunSettings;
import org.vnstream.processor.run.CommitHook;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.StageProcessor;
import org.vnstream.processor.run.WriteBehind;
import org.vnstream.schemas.SchemaRegistry;

/** Ties a {@link PartitionFitter} to a stream task: its stores and its timers. */
public final class FitStage implements ProcessorSupplier<byte[], Record<byte[], byte[]>, String, SpecificRecord> {
    private static final String RUNS = "partition-runs";
    private static final String PENDING = "pending-sums";

    private final CommitHook hook = new CommitHook("pending-sums-hook");
    private final RunSettings defaults;
    private final String topicPrefix;
    private final SchemaRegistry schemas;
    private final FitMeters meters;

    /** Runs that come without a start get {@code defaults}. */
    public FitStage(RunSettings defaults, String topicPrefix, SchemaRegistry schemas, MeterRegistry registry) {
        this.schemas = schemas;
        this.topicPrefix = topicPrefix;
        this.defaults = defaults;
        this.meters = new FitMeters(registry);
    }

    @Override
    public Set<StoreBuilder<?>> stores() {
        return Set.of(RunStores.records(RUNS), RunStores.bytesInMemory(PENDING), hook.store());
    }

    @Override
    public Processor<byte[], Record<byte[], byte[]>, String, SpecificRecord> get() {
        return new StageProcessor<>(hook, PENDING, this::start);
    }

    private Consumer<Record<byte[], byte[]>> start(ProcessorContext<String, SpecificRecord> context, WriteBehind sums) {
        Outlet outlet = new Outlet(context);
        KeyValueStore<String, SpecificRecord> runs = context.getStateStore(RUNS);
        Retention retention = new Retention(runs, outlet, topicPrefix);
        PartitionFitter fitter = new PartitionFitter(defaults, schemas, runs, sums, retention, outlet, meters);
        // Timers anchored at the epoch fire together in all tasks, so that one commit serves them all.
        context.schedule(Instant.EPOCH, SendSchedule.TICK, PunctuationType.WALL_CLOCK_TIME, now -> {
            if (fitter.sendIfDue(now)) {
                outlet.commit();
            }
        });
        return fitter::accept;
    }
}
