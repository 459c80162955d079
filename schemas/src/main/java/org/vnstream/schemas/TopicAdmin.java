package org.vnstream.schemas;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Makes and checks the topics of one cluster. */
final class TopicAdmin implements AutoCloseable {
    private static final int MOST_COPIES = 3;
    private static final int ASK_MS = 5000;
    private static final int MOST_ATTEMPTS = 200;

    /** The settings by which a cluster says how many brokers it is meant to have at least. */
    private static final List<String> OWN_COPIES =
            List.of("transaction.state.log.replication.factor", "offsets.topic.replication.factor");

    /** A topic as it stands. */
    record Found(TopicPlan plan, TopicDescription description, Config config) {}

    private final Cluster cluster;
    private final Admin admin;

    TopicAdmin(Cluster cluster) {
        this.cluster = cluster;
        this.admin = cluster.admin();
    }

    Admin admin() {
        return admin;
    }

    /** The topics that this user can see. */
    Set<String> names() {
        return cluster.await(admin.listTopics().names(), "list the topics");
    }

    /**
     * How many copies a topic should have. Brokers may be down or still starting, so it also goes by the brokers that
     * are fenced, and by the copies that Kafka wants of its own topics.
     */
    int usualCopies() {
        List<Node> brokers = List.copyOf(cluster.await(admin.describeCluster().nodes(), "reach Kafka"));
        int known;
        try {
            DescribeClusterOptions withThoseDown =
                    new DescribeClusterOptions().includeFencedBrokers(true).timeoutMs(ASK_MS);
            known = cluster.await(admin.describeCluster(withThoseDown).nodes(), "list the brokers")
                    .size();
        } catch (VnstreamException olderThanKafka4) {
            known = brokers.size();
        }
        return Math.min(MOST_COPIES, Math.max(known, brokers.isEmpty() ? 1 : ownCopies(brokers.get(0))));
    }

    /** Returns 1 if this user may not read a broker's settings. */
    private int ownCopies(Node broker) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
        try {
            Config config = Objects.requireNonNull(cluster.await(
                            admin.describeConfigs(List.of(resource), new DescribeConfigsOptions().timeoutMs(ASK_MS))
                                    .all(),
                            "read a broker's settings")
                    .get(resource));
            return OWN_COPIES.stream()
                    .flatMap(name -> TopicPlan.value(config, name).stream())
                    .mapToInt(Integer::parseInt)
                    .max()
                    .orElse(1);
        } catch (VnstreamException e) {
            return 1;
        }
    }

    /**
     * Makes topics.
     *
     * @param forAdministrator those to list if this user may not make them
     */
    void create(List<TopicPlan> plans, int copies, List<TopicPlan> forAdministrator) {
        List<TopicPlan> forbidden = tryToCreate(plans, copies, forAdministrator, true);
        tryToCreate(forbidden.stream().map(TopicPlan::withoutTuning).toList(), copies, forAdministrator, false);
    }

    /** Returns those whose settings the cluster forbids, if there is to be another try. */
    private List<TopicPlan> tryToCreate(
            List<TopicPlan> plans, int copies, List<TopicPlan> forAdministrator, boolean triesAgain) {
        Map<String, KafkaFuture<Void>> creations = admin.createTopics(plans.stream()
                        .map(plan ->
                                new NewTopic(plan.name(), plan.partitions(), (short) copies).configs(plan.settings()))
                        .toList())
                .values();
        List<TopicPlan> forbidden = new ArrayList<>();
        for (TopicPlan plan : plans) {
            try {
                cluster.await(Objects.requireNonNull(creations.get(plan.name())), "create the topic " + plan.name());
            } catch (VnstreamException e) {
                Throwable cause = e.getCause();
                if (triesAgain
                        && (cause instanceof PolicyViolationException || cause instanceof InvalidConfigurationException)
                        && !(cause instanceof AuthorizationException
                                || cause instanceof InvalidReplicationFactorException)) {
                    forbidden.add(plan);
                } else if (!(cause instanceof TopicExistsException)) {
                    // One that exists is no failure, since another role may have started at the same moment.
                    throw explained(e, copies, forAdministrator);
                }
            }
        }
        return forbidden;
    }

    private VnstreamException explained(VnstreamException failure, int copies, List<TopicPlan> forAdministrator) {
        if (failure.getCause() instanceof InvalidReplicationFactorException) {
            return new VnstreamException("the topics at " + cluster + " need " + copies
                    + " copies, and it has fewer brokers. Start the others first."
                    + " For a smaller cluster give --replication, and lower the brokers' "
                    + String.join(" and ", OWN_COPIES));
        }
        if (failure.getCause() instanceof AuthorizationException) {
            return new VnstreamException("Not authorized to create topics at " + cluster
                    + ", and these are missing or hidden from this user."
                    + " An administrator can make each with kafka-topics.sh --create and the options below. The rights that each role needs are in docs/operations.md."
                    + forAdministrator.stream()
                            .map(plan -> "\n  " + plan.options(copies))
                            .collect(Collectors.joining()));
        }
        return failure;
    }

    /** Looks the topics up. A new one reaches each broker's metadata a moment after it is made. */
    List<Found> find(List<TopicPlan> plans) {
        List<String> names = plans.stream().map(TopicPlan::name).toList();
        for (int attempt = 1; ; attempt++) {
            try {
                Map<String, TopicDescription> descriptions = cluster.await(
                        admin.describeTopics(names, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                                .allTopicNames(),
                        "describe the topics");
                Map<ConfigResource, KafkaFuture<Config>> configs = admin.describeConfigs(
                                names.stream().map(TopicAdmin::resource).toList())
                        .values();
                return plans.stream()
                        .map(plan -> new Found(
                                plan,
                                Objects.requireNonNull(descriptions.get(plan.name())),
                                cluster.await(
                                        Objects.requireNonNull(configs.get(resource(plan.name()))),
                                        "use the right DescribeConfigs on the topic " + plan.name())))
                        .toList();
            } catch (VnstreamException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == MOST_ATTEMPTS) {
                    throw e;
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    /** A sentence for each finding, which names all the topics that it holds for. */
    static List<String> sentences(List<Found> topics, Function<Found, List<String>> findings) {
        Map<String, List<String>> byFinding = new LinkedHashMap<>();
        topics.forEach(topic -> findings.apply(topic)
                .forEach(finding -> byFinding
                        .computeIfAbsent(finding, none -> new ArrayList<>())
                        .add(topic.plan.name())));
        return byFinding.entrySet().stream()
                .map(one -> (one.getValue().size() == 1 ? "the topic " : "each of the topics ")
                        + String.join(", ", one.getValue()) + " " + one.getKey())
                .toList();
    }

    static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
