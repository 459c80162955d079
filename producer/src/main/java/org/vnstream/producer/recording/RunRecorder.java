package org.vnstream.producer.recording;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.producer.publish.RunDirectory;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.SchemaRegistry;
import org.vnstream.schemas.VnstreamException;

/** Saves a run from Kafka, from its start, and follows it for as long as its producer is at work. */
public final class RunRecorder {
    private static final Duration LOOK_UP_EVERY = Duration.ofSeconds(1);
    private static final Duration TIME_TO_CATCH_UP = Duration.ofSeconds(20);

    /**
     * What was saved.
     *
     * @param leftOut events that do not decode or have a wild time
     * @param needRegistry records of any run that are in Confluent's framing, where no registry was given
     * @param failure why the recording lacks events of the run, or the run lacks its end
     */
    public record Outcome(
            long events,
            long leftOut,
            long needRegistry,
            @Nullable String failure) {}

    private RunRecorder() {}

    /** Records until the run ends, its producer is gone, or a stop comes, which makes a whole but shorter recording. It keeps the events of a range, and stops once the run has passed that. */
    public static Outcome record(
            Cluster cluster, String run, TimeRange range, Path file, StopSignal stop, LongConsumer progress) {
        try (RunDirectory directory = new RunDirectory(cluster, run);
                Consumer<byte[], byte[]> consumer = cluster.consumer()) {
            RunEntry entry = directory
                    .entry()
                    .orElseThrow(() -> new VnstreamException("there is no run named \"" + run + "\" at " + cluster));
            RunPartitions partitions = new RunPartitions(consumer, cluster, entry);
            Outcome outcome;
            try (RecordingWriter writer = new RecordingWriter(file, run, entry.getSettings())) {
                RangeFilter filter = new RangeFilter(range, entry.getSettings().getGraceMs(), writer);
                TimeOrder order = new TimeOrder(entry.getSettings().getGraceMs(), filter::offer);
                follow(partitions, directory, order, writer, () -> stop.isStopped() || filter.isPassed(), progress);
                boolean stopped = stop.isStopped();
                String cut = stopped ? catchUp(partitions, order) : null;
                order.releaseAll();
                String failure =
                        stopped ? cut : filter.isPassed() ? null : shortfall(partitions, directory, filter.offered());
                if (!range.equals(TimeRange.ALL) && cut == null) {
                    // What retention has deleted before the range is not missed.
                    failure = !partitions.isWholeFrom(range.from())
                            ? "Kafka no longer holds the first events of this range"
                            : partitions.isWholeFrom(Instant.MIN) || partitions.end() == null
                                    ? failure
                                    : partitions.end().getFailure();
                }
                writer.end(failure);
                outcome = new Outcome(writer.events(), partitions.leftOut(), partitions.needRegistry(), failure);
            }
            RunSettings settings = withChanges(directory, partitions.changeIds());
            if (!settings.equals(entry.getSettings())) {
                RecordingWriter.replaceSettings(file, run, settings);
            }
            return outcome;
        } catch (KafkaException | SchemaRegistry.Unavailable e) {
            throw new VnstreamException("cannot read the run from " + cluster + ": " + cluster.explain(e), e);
        }
    }

    /** The run's settings, once the processor has taken up these changes of conditions, or has had the time to refuse them. */
    private static RunSettings withChanges(RunDirectory directory, Set<String> ids) {
        Instant limit = Instant.now().plus(TIME_TO_CATCH_UP);
        while (true) {
            RunEntry entry = directory.entry().orElseThrow();
            List<Change> changes =
                    Objects.requireNonNullElse(entry.getSettings().getChanges(), List.of());
            if (changes.stream().map(Change::getId).toList().containsAll(ids)
                    || entry.getState() != RunState.RUNNING
                    || Instant.now().isAfter(limit)) {
                return entry.getSettings();
            }
            LockSupport.parkNanos(LOOK_UP_EVERY.toNanos());
        }
    }

    private static void follow(
            RunPartitions partitions,
            RunDirectory directory,
            TimeOrder order,
            RecordingWriter writer,
            BooleanSupplier done,
            LongConsumer progress) {
        long read = 0;
        Instant nextLookUp = Instant.now();
        boolean finished = false;
        while (!done.getAsBoolean()) {
            partitions.fetch();
            for (Event event = partitions.next(); event != null; event = partitions.next()) {
                order.add(event);
                progress.accept(++read);
            }
            if (partitions.isCaughtUp() && partitions.isAllEnded()) {
                return;
            }
            if (Instant.now().isAfter(nextLookUp)) {
                // The recorder stops one look-up after it has seen the run finished, which leaves time to fetch the
                // last events.
                if (finished && partitions.isCaughtUp()) {
                    return;
                }
                writer.flush();
                finished = isFinished(directory.entry().orElseThrow());
                nextLookUp = Instant.now().plus(LOOK_UP_EVERY);
            }
        }
    }

    /** After a stop, saves what had been sent by then. Returns what is wrong if that takes too long. */
    private static @Nullable String catchUp(RunPartitions partitions, TimeOrder order) {
        Instant stopped = Instant.now();
        partitions.cutAt(stopped);
        while (!partitions.isCaughtUp()) {
            if (Instant.now().isAfter(stopped.plus(TIME_TO_CATCH_UP))) {
                return "the recorder was stopped before it had caught up";
            }
            partitions.fetch();
            Stream.generate(partitions::next).takeWhile(Objects::nonNull).forEach(order::add);
        }
        return null;
    }

    /** A run with a start may pause and go on. One of bare events has no end, so going idle stands for it. */
    private static boolean isFinished(RunEntry entry) {
        return entry.getState() != RunState.RUNNING
                && (entry.getState() != RunState.IDLE || entry.getStarted() == null);
    }

    private static @Nullable String shortfall(RunPartitions partitions, RunDirectory directory, long written) {
        RunEnd end = partitions.end();
        if (end == null) {
            return directory.entry().orElseThrow().getState() == RunState.IDLE
                    ? null
                    : "Kafka holds no end of the run: its producer died, or retention has deleted it";
        }
        long found = written + partitions.leftOut();
        return found == end.getSent()
                ? end.getFailure()
                : "the run had " + end.getSent() + " events and Kafka holds " + found;
    }
}
