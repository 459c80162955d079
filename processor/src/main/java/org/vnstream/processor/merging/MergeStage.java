package org.vnstream.processor.merging;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;
import org.vnstream.processor.run.Bookmark;
import org.vnstream.processor.run.CommitHook;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.WriteBehind;

/** Ties a {@link RunMerger} to a stream task: its stores and its timer. */
public final class MergeStage
        implements ProcessorSupplier<String, Record<String, SpecificRecord>, String, SpecificRecord> {
    private static final String RECORDS = "merged-runs";
    private static final String SUMS = "window-sums";
    private static final String AGENDA = "agenda";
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
                RunStores.bytesInMemory(AGENDA).withCachingEnabled(),
                hook.store());
    }

    @Override
    public Processor<String, Record<String, SpecificRecord>, String, SpecificRecord> get() {
        return new Processor<>() {
            private @Nullable RunMerger merger;
            private @Nullable WriteBehind writer;
            private @Nullable Predicate<Record<String, SpecificRecord>> isNew;

            @Override
            public void init(ProcessorContext<String, SpecificRecord> context) {
                Outlet outlet = new Outlet(context);
                WriteBehind sums = new WriteBehind(hook, context, SUMS);
                RunMerger started = new RunMerger(
                        partitions,
                        context.getStateStore(RECORDS),
                        new SumsCache(sums),
                        new Agenda(context.getStateStore(AGENDA)),
                        outlet);
                // By then the sums that the fit stage sent at the full second have been committed and read.
                Instant anchor = Instant.EPOCH.plus(PUBLISH_EVERY.dividedBy(2));
                context.schedule(anchor, PUBLISH_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> {
                    started.publish();
                    sums.settle();
                    outlet.commit();
                });
                merger = started;
                writer = sums;
                Bookmark bookmark = new Bookmark(context.getStateStore(RECORDS));
                isNew = record ->
                        bookmark.advance(context.recordMetadata().orElseThrow().offset(), record.timestamp(), true);
            }

            @Override
            public void process(Record<String, Record<String, SpecificRecord>> restamped) {
                Record<String, SpecificRecord> record = restamped.value();
                if (Objects.requireNonNull(isNew).test(record)) {
                    Objects.requireNonNull(merger).accept(record.key(), record.value());
                }
                Objects.requireNonNull(writer).settle();
            }

            @Override
            public void close() {
                if (writer != null) {
                    writer.close();
                }
            }
        };
    }
}
