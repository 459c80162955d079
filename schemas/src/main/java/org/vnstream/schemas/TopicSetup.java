package org.vnstream.schemas;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The topics as they stand in a cluster. Those that are missing are made; those that an operator made are checked and
 * never changed.
 *
 * @param eventsId the id of the events topic, which tells one cluster's data from another's
 * @param partitions of the events topic
 * @param replication of the events topic, which the processor's own topics copy
 * @param warnings settings of existing topics that work but limit something
 */
public record TopicSetup(String eventsId, int partitions, int replication, List<String> warnings) {

    /** Room for a rejection with its 64 kB, or a summary with every option on. */
    private static final int RESULT_BYTES = 512 * 1024;

    /**
     * Makes the missing topics and checks the others.
     *
     * @throws VnstreamException if the cluster cannot be reached, or a topic is set up so that it would lose records
     */
    public static TopicSetup ensure(Cluster cluster, TopicLayout layout) {
        cluster.requireReachable();
        Admin admin = cluster.admin();
        try {

            createMissing(cluster, admin, layout);
            // A new topic reaches each broker's metadata a moment after it is made.
            for (int attempt = 1; ; attempt++) {
                try {
                    return inspect(cluster, admin);
                } catch (VnstreamException e) {
                    if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == 200) {
                        throw e;
                    }
                    LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
                }
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static void createMissing(Cluster cluster, Admin admin, TopicLayout layout) {
        Set<String> existing = cluster.await(admin.listTopics().names(), "list the topics");
        int brokers =
                cluster.await(admin.describeCluster().nodes(), "reach Kafka").size();
        short copies = Objects.requireNonNullElse(layout.replication(), (short) Math.min(3, brokers));
        List<NewTopic> missing = Topics.ALL.stream()
                .filter(name -> !existing.contains(name))
                .map(name -> definition(name, layout, copies))
                .toList();
        admin.createTopics(missing).values().forEach((name, creation) -> {
            try {
                cluster.await(creation, "create the topic " + name);
            } catch (VnstreamException e) {
                // Another role that started at the same moment may have made it.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        });
    }

    private static NewTopic definition(String name, TopicLayout layout, short copies) {
        boolean perEvent = name.equals(Topics.EVENTS) || name.equals(Topics.FITS);
        Map<String, String> config = new HashMap<>();
        config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Limits.MAX_RECORD_BYTES));
        config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, copies >= 3 ? "2" : "1");
        // Retention deletes whole segments, so small ones keep the disk use near what was asked for.
        config.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(128 * 1024 * 1024));
        if (name.equals(Topics.SUMMARIES)) {
            config.put(TopicConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        }
        if (name.equals(Topics.RUNS)) {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        } else {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            config.put(
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(layout.retention().toMillis()));
        }
        if (!name.equals(Topics.RUNS) && layout.retentionBytes() != null) {
            config.put(
                    TopicConfig.RETENTION_BYTES_CONFIG, layout.retentionBytes().toString());
        }
        return new NewTopic(name, perEvent ? layout.partitions() : 1, copies).configs(config);
    }

    private static TopicSetup inspect(Cluster cluster, Admin admin) {
        List<ConfigResource> resources = Topics.ALL.stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList();
        List<String> warnings = new ArrayList<>();
        cluster.await(admin.describeConfigs(resources).all(), "read the topics' settings")
                .forEach((topic, config) -> check(topic.name(), config, warnings));
        TopicDescription events = Objects.requireNonNull(
                cluster.await(admin.describeTopics(Topics.ALL).allTopicNames(), "describe the topics")
                        .get(Topics.EVENTS));
        return new TopicSetup(
                events.topicId().toString(),
                events.partitions().size(),
                events.partitions().get(0).replicas().size(),
                List.copyOf(warnings));
    }

    private static void check(String topic, Config config, List<String> warnings) {
        boolean compacted =
                config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value().contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        if (compacted
                && Set.of(Topics.EVENTS, Topics.SUMMARIES, Topics.REJECTED).contains(topic)) {
            throw new VnstreamException("the topic " + topic
                    + " is compacted, which would delete records that share a key: set its cleanup.policy to delete");
        }
        if (!compacted && topic.equals(Topics.RUNS)) {
            warnings.add("the topic runs is not compacted, so the name of an old run will be taken for a free one");
        }
        int maxBytes = Integer.parseInt(
                config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
        if (maxBytes < RESULT_BYTES) {
            throw new VnstreamException("the topic " + topic + " has max.message.bytes=" + maxBytes
                    + ", and vnstream needs at least " + RESULT_BYTES);
        }
        if (topic.equals(Topics.EVENTS) && maxBytes < Limits.MAX_RECORD_BYTES) {
            warnings.add("the topic events has max.message.bytes=" + maxBytes
                    + ", so a larger event will be refused; the largest needs " + Limits.MAX_RECORD_BYTES);
        }
    }
}
