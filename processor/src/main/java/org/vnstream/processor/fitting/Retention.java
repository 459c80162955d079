package org.vnstream.processor.fitting;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.state.PartitionLoss;
import org.vnstream.monitor.RunPlan;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RunStores;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicReader;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;

/** Notices when Kafka has deleted records of this partition unread, and finds the settings of runs whose start went. */
final class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
    private static final String KEY = RunStores.NOT_A_RUN + "loss";
    private static final int TIMEOUT_MS = 10_000;

    /** Transactions leave small gaps in the offsets all the time, and retention deletes whole segments. */
    private static final int USUAL_GAP = 16;

    private final KeyValueStore<String, SpecificRecord> store;
    private final Outlet outlet;
    private final String topicPrefix;
    private @Nullable Map<String, RunSettings> claimed;
    private boolean reading;

    Retention(KeyValueStore<String, SpecificRecord> store, Outlet outlet, String topicPrefix) {
        this.store = store;
        this.outlet = outlet;
        this.topicPrefix = topicPrefix;
    }

    /** Takes the next record's place, and returns how many offsets were deleted between the last one read and it. */
    long lostBefore(RecordMetadata record, OptionalLong lastRead) {
        long expected = lastRead.orElse(-1) + 1;
        boolean suspect = record.offset() - expected > (reading ? USUAL_GAP : 0);
        reading = true;
        if (!suspect) {
            return 0;
        }
        long first = Math.min(record.offset(), firstOffset(new TopicPartition(record.topic(), record.partition())));
        // State of format version 1 has no position. It has lost nothing if it goes on inside the partition.
        if (first <= expected || (lastRead.isEmpty() && record.offset() - first > USUAL_GAP)) {
            return 0;
        }
        LOG.error(
                "Kafka deleted offsets {} to {} of {}-{} before they were read: its retention is too short",
                expected,
                first - 1,
                record.topic(),
                record.partition());
        claimed = null;
        store.put(KEY, new PartitionLoss(first - expected, outlet.nowMs()));
        return first - expected;
    }

    /**
     * How many offsets were deleted unread just before a run's first record here, which was sent at {@code sentMs}. The
     * run's start may have been among them. It is 0 if there has been no loss, or if the record came more than the idle
     * time after the loss was noticed.
     */
    long lostUntil(long sentMs, long idleMs) {
        return store.get(KEY) instanceof PartitionLoss loss && sentMs <= loss.getNoticedMs() + idleMs
                ? loss.getOffsets()
                : 0;
    }

    /** The settings that a run was started with, if the compacted topic of runs has them. */
    Optional<RunSettings> settingsOf(String run) {
        if (claimed == null) {
            Map<String, RunSettings> found = new HashMap<>();
            try (TopicReader runs = TopicReader.fromStart(cluster(), Topics.RUNS)) {
                runs.readToEnd(record -> note(record, found));
            } catch (VnstreamException e) {
                LOG.warn("Cannot look up the settings of runs whose start was deleted: {}", e.getMessage());
                return Optional.empty();
            }
            claimed = found;
        }
        return Optional.ofNullable(claimed.get(run)).filter(Retention::isValid);
    }

    private static boolean isValid(RunSettings settings) {
        try {
            RunPlan.of(settings);
            return true;
        } catch (VnstreamException e) {
            return false;
        }
    }

    private static void note(ConsumerRecord<byte[], byte[]> record, Map<String, RunSettings> found) {
        if (record.value() == null) {
            found.remove(new String(record.key(), StandardCharsets.UTF_8));
            return;
        }
        RunEntry entry = RecordCodec.decodeResult(record, RunEntry.class);
        if (entry.getState() == RunState.COMPLETE) {
            found.remove(entry.getRun());
        } else if (entry.getStarted() != null) {
            found.put(entry.getRun(), entry.getSettings());
        }
    }

    private long firstOffset(TopicPartition partition) {
        Cluster cluster = cluster();
        Admin admin = cluster.admin();
        try {
            ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs(TIMEOUT_MS);
            return cluster.await(
                            admin.listOffsets(Map.of(partition, OffsetSpec.earliest()), options)
                                    .partitionResult(partition),
                            "find the start of " + partition)
                    .offset();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /**
     * The cluster that this task works on. The user's settings are all text, so copying the text values of the task's
     * configuration passes on TLS and SASL.
     */
    private Cluster cluster() {
        Map<String, Object> config = outlet.context().appConfigs();
        Map<String, String> settings = new HashMap<>();
        config.forEach((name, value) -> {
            if (value instanceof String text) {
                settings.put(name, text);
            }
        });
        List<?> servers = (List<?>) Objects.requireNonNull(config.get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG));
        return new Cluster(
                String.join(",", servers.stream().map(String::valueOf).toList()), settings, topicPrefix);
    }
}
