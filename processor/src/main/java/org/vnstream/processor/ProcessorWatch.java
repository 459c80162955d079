package org.vnstream.processor;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.VnstreamException;

/** Finds the faults of which Kafka Streams says nothing: it never gets to work, or its peers have other defaults. */
final class ProcessorWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ProcessorWatch.class);

    /** Longer than taking over from a processor that was killed. */
    private static final Duration PATIENCE = Duration.ofSeconds(25);

    private static final int PERIOD_SECONDS = 3;

    /** Kafka's own topics that a processor needs, and the settings that say how many brokers each takes. */
    private static final Map<String, String> COPIES = Map.of(
            "__transaction_state", "transaction.state.log.replication.factor",
            "__consumer_offsets", "offsets.topic.replication.factor");

    private final Cluster cluster;
    private final Admin admin;
    private final SharedDefaults defaults;
    private final BooleanSupplier atWork;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile long lastAtWork = System.nanoTime();
    private volatile @Nullable String obstacle;
    private volatile @Nullable String conflict;
    private Optional<String> logged = Optional.empty();

    /** Closing the watch also closes {@code admin}. */
    @SuppressWarnings("FutureReturnValueIgnored") // look() catches its failures.
    ProcessorWatch(Cluster cluster, Admin admin, SharedDefaults defaults, BooleanSupplier atWork) {
        this.cluster = cluster;
        this.admin = admin;
        this.defaults = defaults;
        this.atWork = atWork;
        timer.scheduleWithFixedDelay(this::look, PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
    }

    /** Notes that the processor has been at work until now. */
    void wasAtWork() {
        lastAtWork = System.nanoTime();
    }

    Optional<String> problem() {
        if (!atWork.getAsBoolean() && obstacle != null) {
            return Optional.of("the processor cannot start work: " + obstacle);
        }
        if (!atWork.getAsBoolean() && System.nanoTime() - lastAtWork > PATIENCE.toNanos()) {
            return Optional.of("the processor has not been at work for over " + PATIENCE.toSeconds()
                    + " s: it is restoring its state, or Kafka does not let it join its group or start a transaction."
                    + " VNSTREAM_LOG=info shows which");
        }
        return Optional.ofNullable(conflict);
    }

    private void look() {
        try {
            obstacle = atWork.getAsBoolean() ? null : findObstacle();
            // The defaults are compared again, because two processors that start at the same moment both pass the check
            // at the start.
            conflict = atWork.getAsBoolean() ? defaults.conflict(cluster, admin).orElse(null) : conflict;
        } catch (VnstreamException e) {
            LOG.debug("Kafka does not say why the processor waits: {}", e.getMessage());
        }
        Optional<String> present = problem();
        if (!present.equals(logged) && !timer.isShutdown()) {
            present.ifPresent(problem -> LOG.warn("{}", problem));
        }
        logged = present;
    }

    private @Nullable String findObstacle() {
        List<Node> brokers = List.copyOf(cluster.await(admin.describeCluster().nodes(), "reach Kafka"));
        if (brokers.isEmpty()) {
            return null;
        }
        ConfigResource broker =
                new ConfigResource(ConfigResource.Type.BROKER, brokers.get(0).idString());
        Config config = cluster.await(admin.describeConfigs(List.of(broker)).all(), "read a broker's settings")
                .get(broker);
        Set<String> topics = cluster.await(
                admin.listTopics(new ListTopicsOptions().listInternal(true)).names(), "list the topics");
        for (Map.Entry<String, String> needed : COPIES.entrySet()) {
            ConfigEntry copies = config == null ? null : config.get(needed.getValue());
            if (!topics.contains(needed.getKey())
                    && copies != null
                    && Integer.parseInt(copies.value()) > brokers.size()) {
                return "Kafka has " + needed.getValue() + "=" + copies.value() + ", and the number of its brokers is "
                        + brokers.size() + ". Lower that setting, or add brokers";
            }
        }
        return null;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close(Duration.ZERO);
    }
}
