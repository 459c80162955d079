package org.vnstream.producer.follow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;

/**
 * Gathers records, and commits them in one Kafka transaction with the number of the position's checkpoint. No file is read
 * while a transaction is open, since it holds up every run on the topic.
 */
final class Outbox implements AutoCloseable {
    private static final int FULL_BYTES = 4 << 20;
    private static final long LONGEST_WAIT_NANOS = Duration.ofMillis(250).toNanos();

    private final Cluster cluster;
    private final Position position;
    private final Producer<byte[], byte[]> producer;
    private final Consumer<byte[], byte[]> offsets;

    /**
     * The partition whose committed offset carries the checkpoint's number, as its metadata. Any partition would do
     * that the follower has the right to read.
     */
    private final TopicPartition anchor;

    private final List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    private final List<Runnable> reports = new ArrayList<>();
    private long bytes;
    private boolean madeCheckpoint;
    private long committedAtNanos = System.nanoTime();

    Outbox(Cluster cluster, Position position) {
        this.cluster = cluster;
        this.position = position;
        String id = cluster.prefix() + Topics.FOLLOWER_PREFIX + position.id();
        try {
            producer = cluster.transactionalProducer(id);
            offsets = cluster.offsetsOf(id);
        } catch (VnstreamException e) {
            // A broker's name may not resolve while it is down.
            throw new Outage(String.valueOf(e.getMessage()), e);
        }
        anchor = new TopicPartition(cluster.topic(Topics.RUNS), 0);
    }

    /** Ends the transaction that an earlier process may have left open, and brings the position in line with Kafka. */
    void recover() {
        OffsetAndMetadata committed;
        try {
            producer.initTransactions();
            committed = offsets.committed(Set.of(anchor)).get(anchor);
        } catch (KafkaException e) {
            throw outage(e);
        }
        position.settle(
                committed == null || !committed.metadata().matches("\\d{1,18}")
                        ? 0
                        : Long.parseLong(committed.metadata()));
    }

    void add(List<ProducerRecord<byte[], byte[]>> more) {
        records.addAll(more);
        more.forEach(record -> bytes += record.value().length);
    }

    /** Runs something once Kafka has what was added so far. */
    void afterCommit(Runnable report) {
        reports.add(report);
    }

    boolean hasMadeCheckpoint() {
        return madeCheckpoint;
    }

    /** Call this and {@link #commit} only where the position agrees with the records that have been added. */
    boolean isDue() {
        return bytes >= FULL_BYTES || System.nanoTime() - committedAtNanos >= LONGEST_WAIT_NANOS;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any record has.
    void commit() {
        if (!records.isEmpty() || position.hasChanges()) {
            // Marks that only repeat the last change nothing, and need no checkpoint.
            long checkpoint = position.hasChanges() ? position.prepare() : 0;
            try {
                producer.beginTransaction();
                records.forEach(producer::send);
                if (checkpoint > 0) {
                    producer.sendOffsetsToTransaction(
                            Map.of(anchor, new OffsetAndMetadata(0, Long.toString(checkpoint))),
                            offsets.groupMetadata());
                }
                producer.commitTransaction();
            } catch (KafkaException | IllegalStateException e) {
                throw outage(e);
            }
            if (checkpoint > 0) {
                position.settle(checkpoint);
                madeCheckpoint = true;
            }
        }
        reports.forEach(Runnable::run);
        reports.clear();
        records.clear();
        bytes = 0;
        committedAtNanos = System.nanoTime();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        offsets.close(CloseOptions.timeout(Duration.ZERO));
    }

    private Outage outage(RuntimeException cause) {
        return new Outage("cannot deliver to Kafka at " + cluster + ": " + cluster.explain(cause), cause);
    }
}
