package org.vnstream.producer.recording;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunStart;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.SchemaRegistry;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;

/** One run's events from all partitions of the events topic, merged in the order in which they were sent. */
final class RunPartitions {
    /** Reading starts this long before the run did, in case its producers' clocks differ. */
    private static final Duration CLOCK_MARGIN = Duration.ofMinutes(10);

    /** How much later than a record of another producer, such as a heartbeat, an earlier event may reach Kafka. */
    private static final Duration SEND_DELAY = Duration.ofSeconds(1);

    /** A little over the time after which Kafka aborts a transaction of the processor. */
    private static final Duration LONGEST_HIDDEN = Duration.ofSeconds(30);

    private final Consumer<byte[], byte[]> consumer;
    private final SchemaRegistry registry;
    private final RunEntry run;
    private final List<Lane> lanes;
    private @Nullable RunEnd end;
    private final Set<String> changeIds = new HashSet<>();
    private long leftOut;
    private long needRegistry;
    private long cutMs = Long.MAX_VALUE;

    /**
     * An event with its send time, by which the partitions are merged. Collision time only breaks ties, because as the
     * first key one stray time would hold back its whole partition.
     */
    private record Sent(long timeMs, Event event) {
        static final Comparator<Sent> ORDER =
                Comparator.comparingLong(Sent::timeMs).thenComparing(Sent::event, TimeOrder.EARLIEST_FIRST);
    }

    private static final class Lane {
        final TopicPartition partition;
        final Deque<Sent> events = new ArrayDeque<>();
        boolean ended;
        long endAtStart;
        /** From this collision time on, retention has left all of the run's events in this partition. */
        Instant wholeFrom = Instant.MAX;

        /** A send time before which this partition has nothing more. */
        long reachedMs;

        Lane(TopicPartition partition) {
            this.partition = partition;
        }
    }

    RunPartitions(Consumer<byte[], byte[]> consumer, Cluster cluster, RunEntry run) {
        String topic = cluster.topic(Topics.EVENTS);
        this.registry = cluster.registry();
        this.consumer = consumer;
        this.run = run;
        this.lanes = IntStream.range(0, consumer.partitionsFor(topic).size())
                .mapToObj(partition -> new Lane(new TopicPartition(topic, partition)))
                .toList();
        consumer.assign(lanes.stream().map(lane -> lane.partition).toList());
        consumer.endOffsets(consumer.assignment())
                .forEach((partition, offset) -> lanes.get(partition.partition()).endAtStart = offset);
        if (run.getStarted() != null) {
            long fromMs = Math.max(0, run.getStarted().minus(CLOCK_MARGIN).toEpochMilli());
            Map<TopicPartition, Long> times =
                    lanes.stream().collect(Collectors.toMap(lane -> lane.partition, lane -> fromMs));
            consumer.offsetsForTimes(times).forEach((partition, found) -> {
                if (found != null) {
                    consumer.seek(partition, found.offset());
                }
            });
        }
    }

    /** Leaves out whatever is sent after that time, as if the run had ended there. */
    void cutAt(Instant time) {
        cutMs = time.toEpochMilli();
    }

    /** Fetches more, but only for partitions that have run dry, so that none runs ahead and fills the memory. */
    void fetch() {
        for (Lane lane : lanes) {
            if (lane.ended || !lane.events.isEmpty()) {
                consumer.pause(List.of(lane.partition));
            } else {
                consumer.resume(List.of(lane.partition));
            }
        }
        consumer.poll(Duration.ofMillis(isAllEnded() ? 0 : 50)).forEach(this::take);
    }

    /** The earliest event, or null while a partition that may hold an earlier one has still to be fetched. */
    @Nullable
    Event next() {
        Lane first = lanes.stream()
                .filter(lane -> !lane.events.isEmpty())
                .min(Comparator.comparing(lane -> lane.events.getFirst(), Sent.ORDER))
                .orElse(null);
        if (first == null) {
            return null;
        }
        long sentMs = first.events.getFirst().timeMs();
        return lanes.stream().allMatch(lane -> hasPassed(lane, sentMs))
                ? first.events.removeFirst().event()
                : null;
    }

    /** Whether all that Kafka holds of the run at present has been handed out. */
    boolean isCaughtUp() {
        return lanes.stream().allMatch(lane -> lane.events.isEmpty() && isExhausted(lane));
    }

    boolean isAllEnded() {
        return lanes.stream().allMatch(lane -> lane.ended);
    }

    @Nullable
    RunEnd end() {
        return end;
    }

    /** The ids of the changes of conditions that were read. The processor may have refused some. */
    Set<String> changeIds() {
        return changeIds;
    }

    /** Whether retention has left every event from this collision time on. A run without a start cannot tell. */
    boolean isWholeFrom(Instant time) {
        return run.getStarted() == null || lanes.stream().noneMatch(lane -> lane.wholeFrom.isAfter(time));
    }

    /** Events that a recording cannot hold as they were: they do not decode, or were wild when they were sent. */
    long leftOut() {
        return leftOut;
    }

    /** Records of this run or another that were passed over, since only a schema registry can read them. */
    long needRegistry() {
        return needRegistry;
    }

    /**
     * Whether a partition has nothing more that was sent before {@code sentMs}. For a recent time it is not enough that
     * the consumer has no lag, because an open transaction of the processor hides the records after it.
     */
    private boolean hasPassed(Lane lane, long sentMs) {
        return !lane.events.isEmpty()
                || lane.ended
                || lane.reachedMs > sentMs
                || (sentMs < System.currentTimeMillis() - LONGEST_HIDDEN.toMillis() && isExhausted(lane));
    }

    /** The lag alone will not do: after a seek by time, the consumer reports none until it has fetched. */
    private boolean isExhausted(Lane lane) {
        return lane.ended
                || (consumer.position(lane.partition) >= lane.endAtStart
                        && consumer.currentLag(lane.partition).orElse(1) <= 0);
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        Lane lane = lanes.get(record.partition());
        lane.ended |= record.timestamp() > cutMs;
        if (lane.ended) {
            return;
        }
        lane.reachedMs = record.timestamp() - SEND_DELAY.toMillis();
        for (int asked = 0; asked < 2; asked++) {
            registry.missingId(record.value()).ifPresent(registry::lookUp);
        }
        SpecificRecord value;
        try {
            value = registry.decode(record.value(), record.headers());
        } catch (VnstreamException e) {
            if (!registry.isGiven() && SchemaRegistry.isFramed(record.value())) {
                needRegistry++;
            }
            if (EventKey.parse(record.key())
                    .filter(key -> key.run().equals(run.getRun()) && !key.isMark())
                    .isPresent()) {
                leftOut++;
            }
            return;
        }
        if (value instanceof Event event && event.getRun().equals(run.getRun())) {
            if (CollisionTimes.whyWild(event.getTime().toEpochMilli(), record.timestamp(), run.getSettings())
                    .isPresent()) {
                leftOut++;
            } else {
                lane.wholeFrom = lane.wholeFrom.equals(Instant.MAX) ? event.getTime() : lane.wholeFrom;
                lane.events.add(new Sent(Math.min(record.timestamp(), System.currentTimeMillis()), event));
            }
        } else if (value instanceof RunStart start && start.getRun().equals(run.getRun())) {
            lane.wholeFrom = Instant.MIN;
        } else if (value instanceof Change change && change.getRun().equals(run.getRun())) {
            changeIds.add(change.getId());
        } else if (value instanceof RunEnd found && found.getRun().equals(run.getRun())) {
            lane.ended = true;
            end = Objects.requireNonNullElse(end, found);
        }
    }
}
