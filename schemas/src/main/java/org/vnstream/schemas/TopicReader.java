package org.vnstream.schemas;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of all partitions of one topic, in no group. For one thread. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Cluster cluster;
    private final String topic;
    private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions;

    private TopicReader(Cluster cluster, String topic) {
        this.cluster = cluster;
        this.topic = topic;
        this.consumer = cluster.consumer();
        try {
            partitions = call(() -> consumer.partitionsFor(topic)).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
            if (partitions.isEmpty()) {
                throw new VnstreamException(
                        "there is no topic " + topic + " at " + cluster + ": vnstream has not run there");
            }
            consumer.assign(partitions);
        } catch (VnstreamException e) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            throw e;
        }
    }

    public static TopicReader fromStart(Cluster cluster, String topic) {
        return new TopicReader(cluster, cluster.topic(topic));
    }

    /** Reads only what is committed from now on. */
    public static TopicReader fromEnd(Cluster cluster, String topic) {
        TopicReader reader = new TopicReader(cluster, cluster.topic(topic));
        reader.ends().forEach(reader.consumer::seek);
        return reader;
    }

    /** What comes within a moment. */
    public ConsumerRecords<byte[], byte[]> poll() {
        return call(() -> consumer.poll(POLL));
    }

    /** Hands over everything that is committed at this moment, and perhaps a little more. */
    public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        ends().forEach((partition, end) -> readPast(partition, end - 1, action));
    }

    /** Hands over records until one offset of one partition has been passed. */
    public void readPast(TopicPartition partition, long offset, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        Instant lastRecord = Instant.now();
        while (call(() -> consumer.position(partition)) <= offset) {
            ConsumerRecords<byte[], byte[]> records = poll();
            records.forEach(action);
            if (!records.isEmpty()) {
                lastRecord = Instant.now();
            } else if (lastRecord.plus(PATIENCE).isBefore(Instant.now())) {
                throw new VnstreamException(
                        "cannot read the topic " + topic + " at " + cluster + ": no answer in time");
            }
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private Map<TopicPartition, Long> ends() {
        return call(() -> consumer.endOffsets(partitions));
    }

    private <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (KafkaException e) {
            throw new VnstreamException(
                    "cannot read the topic " + topic + " at " + cluster + ": " + cluster.explain(e), e);
        }
    }
}
