package org.vnstream.processor.merging;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.vnstream.processor.run.Bookmark;
import org.vnstream.processor.run.CommitHook;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.StageProcessor;
import org.vnstream.processor.run.WriteBehind;

/** Ties a {@link RunMerger} to a stream task: its stores and its timer. */
public final class MergeStage
        implements ProcessorSupplier<String, Record<String, SpecificRecord>, String, SpecificRecord> {
    private static final String RECORDS = "merged-runs";
    private static final String SUMS = "window-sums";
    private static final String PENDING_WORK = "agenda";
    private static final Duration PUBLISH_EVERY = Duration.ofMillis(250);

    private final CommitHook hook = new CommitHook("window-sums-hook");
    private final int partitions;

    /** Merges the reports of that many partitions of the events topic. */
    public MergeStage(int partitions) {
        this.partitions = partitions;
    }

    @Override
    public Set<StoreBuilder<?>> stores() {
        return Set.of(
                RunStores.records(RECORDS),
                RunStores.bytesOnDisk(SUMS),
                RunStores.bytesInMemory(PENDING_WORK).withCachingEnabled(),
                hook.store());
    }

    @Override
    public Processor<String, Record<String, SpecificRecord>, String, SpecificRecord> get() {
        return new StageProcessor<>(hook, SUMS, this::start);
    }

    private Consumer<Record<String, SpecificRecord>> start(
            ProcessorContext<String, SpecificRecord> context, WriteBehind sums) {
        Outlet outlet = new Outlet(context);
        RunMerger merger = new RunMerger(
                partitions,
                context.getStateStore(RECORDS),
                new SumsCache(sums),
                new PendingWork(context.getStateStore(PENDING_WORK)),
                outlet);
        // This timer fires half a period after that of the fit stage. The sums that were sent then have by now been
        // committed and read.
        Instant anchor = Instant.EPOCH.plus(PUBLISH_EVERY.dividedBy(2));
        context.schedule(anchor, PUBLISH_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> {
            merger.publish();
            sums.settle();
            outlet.commit();
        });
        Bookmark bookmark = new Bookmark(context.getStateStore(RECORDS));
        return record -> {
            if (bookmark.advance(context.recordMetadata().orElseThrow().offset(), record.timestamp(), true)) {
                merger.accept(record.key(), record.value());
            }
        };
    }
}
