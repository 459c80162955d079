package org.vnstream.app.station;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;

/** Asks the cluster every 2 s whether it is there, and how far the processors are behind, even if none is alive. */
final class ClusterWatch implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(4);

    private final Cluster cluster;
    private final Admin admin;
    private final int partitions;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile @Nullable String problem;
    private volatile double lag = Double.NaN;

    @SuppressWarnings("FutureReturnValueIgnored") // look() turns its failures into the problem.
    ClusterWatch(Cluster cluster, int partitions, MeterRegistry registry) {
        this.cluster = cluster;
        this.admin = cluster.admin();
        this.partitions = partitions;
        Gauge.builder("vnstream.processor.lag.records", () -> lag)
                .description(
                        "Records that the processors have still to read, heartbeats and transaction markers included")
                .register(registry);
        timer.scheduleWithFixedDelay(this::look, 0, 2, TimeUnit.SECONDS);
    }

    List<String> problems() {
        return Stream.ofNullable(problem).toList();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close(Duration.ZERO);
    }

    private void look() {
        boolean reached = false;
        try {
            cluster.requireReachable(admin, TIMEOUT);
            reached = true;
            problem = null;
            lag = measureLag();
        } catch (VnstreamException e) {
            problem = reached ? null : e.getMessage();
            lag = Double.NaN;
        }
    }

    private double measureLag() {
        Map<TopicPartition, Long> read = new HashMap<>(offsets(
                IntStream.range(0, partitions).mapToObj(p -> new TopicPartition(cluster.topic(Topics.EVENTS), p)),
                OffsetSpec.earliest()));
        ListConsumerGroupOffsetsOptions options =
                new ListConsumerGroupOffsetsOptions().timeoutMs((int) TIMEOUT.toMillis());
        cluster.await(
                        admin.listConsumerGroupOffsets(cluster.processorGroup(), options)
                                .partitionsToOffsetAndMetadata(),
                        "read the processor's offsets")
                .forEach((partition, committed) -> {
                    if (committed != null) {
                        read.merge(partition, committed.offset(), Math::max);
                    }
                });
        return (double) offsets(read.keySet().stream(), OffsetSpec.latest()).entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - read.getOrDefault(end.getKey(), 0L)))
                .sum();
    }

    private Map<TopicPartition, Long> offsets(Stream<TopicPartition> wanted, OffsetSpec which) {
        ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs((int) TIMEOUT.toMillis());
        Map<TopicPartition, OffsetSpec> request = wanted.collect(Collectors.toMap(p -> p, p -> which));
        return cluster.await(admin.listOffsets(request, options).all(), "read offsets").entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, found -> found.getValue().offset()));
    }
}
