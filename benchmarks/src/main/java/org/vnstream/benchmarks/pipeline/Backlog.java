package org.vnstream.benchmarks.pipeline;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.Topics;

/** How fast a consumer group works off the records that wait in the events topic. */
record Backlog(Cluster cluster, long records) {
    private static final String COPIES = "copies";

    /** Records a second, by the group's committed offsets. The first quarter is left out: it holds the start-up. */
    double rateOf(String group) {
        try (Admin admin = cluster.admin()) {
            long from = awaitCommitted(admin, group, records / 4);
            long began = System.nanoTime();
            long to = awaitCommitted(admin, group, records);
            return (to - from) / ((System.nanoTime() - began) / 1e9);
        }
    }

    /** The rate of a Streams application that only copies each record to another topic, exactly once. */
    double rateOfPassThrough(Path stateDir, int threads) {
        try (Admin admin = cluster.admin()) {
            NewTopic copies = new NewTopic(COPIES, TopicLayout.DEFAULT.partitions(), (short) 1);
            cluster.await(admin.createTopics(List.of(copies)).all(), "make a topic");
        }
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(Topics.EVENTS, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .to(COPIES);
        // It gets the processor's batching, and commits as often as that does on a backlog.
        Map<String, Object> config = cluster.config(Map.of(
                StreamsConfig.APPLICATION_ID_CONFIG,
                COPIES,
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                StreamsConfig.EXACTLY_ONCE_V2,
                StreamsConfig.STATE_DIR_CONFIG,
                stateDir.toString(),
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                threads,
                StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                500,
                ConsumerConfig.RECEIVE_BUFFER_CONFIG,
                1024 * 1024,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 * 1024,
                StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG),
                1000,
                StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG),
                10));
        try (KafkaStreams streams = new KafkaStreams(builder.build(), new StreamsConfig(config))) {
            streams.start();
            return rateOf(COPIES);
        }
    }

    private long awaitCommitted(Admin admin, String group, long wanted) {
        while (true) {
            long committed = cluster
                    .await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(), "read offsets")
                    .entrySet()
                    .stream()
                    .filter(entry -> entry.getKey().topic().equals(Topics.EVENTS) && entry.getValue() != null)
                    .mapToLong(entry -> entry.getValue().offset())
                    .sum();
            if (committed >= wanted) {
                return committed;
            }
            LockSupport.parkNanos(Duration.ofMillis(40).toNanos());
        }
    }
}
