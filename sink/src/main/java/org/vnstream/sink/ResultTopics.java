package org.vnstream.sink;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.HistoryWriter;

/** Reads the summaries and alerts topics, in no group, from positions that the caller keeps. For one thread. */
final class ResultTopics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultTopics.class);
    private static final Duration POLL = Duration.ofMillis(250);
    private static final int DESCRIBE_TIMEOUT_MS = 15_000;

    /** The partitions, each with the id of its topic. A topic that is made anew, here or elsewhere, has a new id. */
    record Layout(String summaries, Map<TopicPartition, Uuid> partitions) {
        static KafkaFuture<Layout> describe(Cluster cluster, Admin admin) {
            String summaries = cluster.topic(Topics.SUMMARIES);
            return admin.describeTopics(
                            List.of(summaries, cluster.topic(Topics.ALERTS)),
                            new DescribeTopicsOptions().timeoutMs(DESCRIBE_TIMEOUT_MS))
                    .allTopicNames()
                    .thenApply(topics -> {
                        Map<TopicPartition, Uuid> partitions = new HashMap<>();
                        for (TopicDescription topic : topics.values()) {
                            for (int i = 0; i < topic.partitions().size(); i++) {
                                partitions.put(new TopicPartition(topic.name(), i), topic.topicId());
                            }
                        }
                        return new Layout(summaries, partitions);
                    });
        }

        String origin() {
            return String.valueOf(partitions.get(new TopicPartition(summaries, 0)));
        }

        String positionName(TopicPartition partition) {
            return partitions.get(partition) + "/" + partition;
        }

        /** The name under which the history keeps the timestamp of the last record that was read from a partition. */
        String stampName(TopicPartition partition) {
            return positionName(partition) + "/stamp";
        }
    }

    private final Layout layout;
    private final Consumer<byte[], byte[]> consumer;
    private final KafkaClientMetrics kafkaMeters;
    private final Runnable onUnreadable;

    ResultTopics(Cluster cluster, Layout layout, MeterRegistry registry, Runnable onUnreadable) {
        this.layout = layout;
        this.onUnreadable = onUnreadable;
        consumer = cluster.follower();
        consumer.assign(layout.partitions.keySet());
        kafkaMeters = new KafkaClientMetrics(consumer);
        kafkaMeters.bindTo(registry);
    }

    /** Goes on from the stored positions, where there are any. */
    void resume(Function<String, Optional<Long>> positions) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(layout.partitions.keySet());
        consumer.beginningOffsets(layout.partitions.keySet())
                .forEach((partition, first) -> positions
                        .apply(layout.positionName(partition))
                        .ifPresent(position -> {
                            if (position < first) {
                                LOG.warn(
                                        "Kafka deleted offsets {} to {} of {} before the sink had read them",
                                        position,
                                        first - 1,
                                        partition);
                            }
                            long next = Math.min(position, ends.getOrDefault(partition, position));
                            if (next < position) {
                                LOG.warn(
                                        "Kafka has lost {} from offset {} on, which the sink had read",
                                        partition,
                                        next);
                            }
                            long unseen = positions
                                    .apply(layout.stampName(partition))
                                    .map(stampMs -> firstAfter(partition, stampMs))
                                    .orElse(next);
                            consumer.seek(partition, Math.max(Math.min(next, unseen), first));
                        }));
    }

    /**
     * A broker that loses its tail gives the same offsets to new records, which only their timestamps tell apart. Reading a
     * record twice does no harm.
     */
    private long firstAfter(TopicPartition partition, long stampMs) {
        OffsetAndTimestamp found =
                consumer.offsetsForTimes(Map.of(partition, stampMs + 1)).get(partition);
        return found == null ? Long.MAX_VALUE : found.offset();
    }

    Layout layout() {
        return layout;
    }

    /** The records that arrive within one short poll. A record that cannot be used is logged, counted and passed over. */
    Batch poll() {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        List<SpecificRecord> decoded = new ArrayList<>();
        Map<String, Long> positions = new HashMap<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            try {
                SpecificRecord value = RecordCodec.decodeResult(record);
                if (!HistoryWriter.accepts(value)) {
                    throw new VnstreamException("it is no whole summary or alert");
                }
                decoded.add(value);
                positions.put(
                        layout.stampName(new TopicPartition(record.topic(), record.partition())), record.timestamp());
            } catch (VnstreamException e) {
                onUnreadable.run();
                LOG.warn(
                        "Passed over offset {} of {}-{}: {}",
                        record.offset(),
                        record.topic(),
                        record.partition(),
                        e.getMessage());
            }
        }
        records.nextOffsets()
                .forEach((partition, next) -> positions.put(layout.positionName(partition), next.offset()));
        return new Batch(layout.origin(), decoded, positions);
    }

    /** Offsets between the positions and the ends, as of the last fetch. */
    long lag() {
        return layout.partitions.keySet().stream()
                .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                .sum();
    }

    /** Hands over everything that is committed at this moment, and perhaps a little more. */
    void readToEnd(java.util.function.Consumer<Batch> action) {
        Duration patience = Duration.ofMinutes(1);
        consumer.endOffsets(layout.partitions.keySet()).forEach((partition, end) -> {
            long progressed = System.nanoTime();
            while (consumer.position(partition) < end) {
                Batch batch = poll();
                action.accept(batch);
                if (!batch.positions().isEmpty()) {
                    progressed = System.nanoTime();
                } else if (System.nanoTime() - progressed > patience.toNanos()) {
                    throw new VnstreamException("cannot read " + partition + " from Kafka: no answer in time");
                }
            }
        });
    }

    @Override
    public void close() {
        kafkaMeters.close();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
