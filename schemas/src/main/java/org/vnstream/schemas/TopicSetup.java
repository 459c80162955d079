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
 * never changed, but for the retention on vnstream's own broker.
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
     * @throws VnstreamException if the cluster cannot be reached, or a topic is somebody else's or would lose records
     */
    public static TopicSetup ensure(Cluster cluster, TopicLayout layout) {
        return ensure(cluster, layout, false);
    }

    /** The same, and on a broker that is vnstream's own it gives existing topics the retention that is asked for. */
    public static TopicSetup ensure(Cluster cluster, TopicLayout layout, boolean ownBroker) {
        cluster.requireReachable();
        Admin admin = cluster.admin();
        try {
            Set<String> existing = cluster.await(admin.listTopics().names(), "list the topics");
            // Once a processor has worked here the events are vnstream's, whatever a producer has sent since.
            boolean used =
                    ownBroker || existing.stream().anyMatch(name -> name.startsWith(cluster.processorGroup() + "-"));
            ForeignRecords.refuse(
                    cluster,
                    Topics.ALL.stream()
                            .filter(name -> !(used && name.equals(Topics.EVENTS)))
                            .map(cluster::topic)
                            .filter(existing::contains)
                            .toList());
            createMissing(cluster, admin, layout, existing);
            // A new topic reaches each broker's metadata a moment after it is made.
            for (int attempt = 1; ; attempt++) {
                try {
                    return inspect(cluster, admin, layout, ownBroker);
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

    private static void createMissing(Cluster cluster, Admin admin, TopicLayout layout, Set<String> existing) {
        int brokers =
                cluster.await(admin.describeCluster().nodes(), "reach Kafka").size();
        short copies = Objects.requireNonNullElse(layout.replication(), (short) Math.min(3, brokers));
        List<NewTopic> missing = Topics.ALL.stream()
                .filter(name -> !existing.contains(cluster.topic(name)))
                .map(name -> definition(cluster, name, layout, copies))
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

    private static NewTopic definition(Cluster cluster, String name, TopicLayout layout, short copies) {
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
                    Long.toString(Duration.ofDays(7).toMillis()));
            config.putAll(layout.askedRetention());
        }
        return new NewTopic(cluster.topic(name), perEvent ? layout.partitions() : 1, copies).configs(config);
    }

    private static TopicSetup inspect(Cluster cluster, Admin admin, TopicLayout layout, boolean ownBroker) {
        List<String> names = Topics.ALL.stream().map(cluster::topic).toList();
        List<ConfigResource> resources =
                names.stream().map(TopicSetup::resource).toList();
        Map<ConfigResource, Config> configs =
                cluster.await(admin.describeConfigs(resources).all(), "read the topics' settings");
        List<String> warnings = new ArrayList<>();
        TopicRetention retention = new TopicRetention();
        for (String role : Topics.ALL) {
            ConfigResource topic = resource(cluster.topic(role));
            Config config = Objects.requireNonNull(configs.get(topic));
            check(role, topic.name(), config, warnings);
            if (!role.equals(Topics.RUNS)) {
                retention.compare(topic, config, layout);
            }
        }
        if (ownBroker) {
            retention.apply(cluster, admin);
        } else {
            warnings.addAll(retention.warnings());
        }
        TopicDescription events =
                Objects.requireNonNull(cluster.await(admin.describeTopics(names).allTopicNames(), "describe the topics")
                        .get(cluster.topic(Topics.EVENTS)));
        return new TopicSetup(
                events.topicId().toString(),
                events.partitions().size(),
                events.partitions().get(0).replicas().size(),
                List.copyOf(warnings));
    }

    private static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }

    private static void check(String role, String topic, Config config, List<String> warnings) {
        boolean compacted =
                config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value().contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        if (compacted
                && Set.of(Topics.EVENTS, Topics.SUMMARIES, Topics.REJECTED).contains(role)) {
            throw new VnstreamException("the topic " + topic
                    + " is compacted, which would delete records that share a key: set its cleanup.policy to delete");
        }
        if (!compacted && role.equals(Topics.RUNS)) {
            warnings.add(
                    "the topic " + topic + " is not compacted, so the name of an old run will be taken for a free one");
        }
        int maxBytes = Integer.parseInt(
                config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
        if (maxBytes < RESULT_BYTES) {
            throw new VnstreamException("the topic " + topic + " has max.message.bytes=" + maxBytes
                    + ", and vnstream needs at least " + RESULT_BYTES);
        }
        if (Set.of(Topics.EVENTS, Topics.RUNS).contains(role) && maxBytes < Limits.MAX_RECORD_BYTES) {
            warnings.add("the topic " + topic + " has max.message.bytes=" + maxBytes
                    + (role.equals(Topics.RUNS)
                            ? ", so a run with larger settings will stop the processor"
                            : ", so a larger event will be refused")
                    + "; the largest needs " + Limits.MAX_RECORD_BYTES);
        }
    }
}
