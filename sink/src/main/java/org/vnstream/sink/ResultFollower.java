package org.vnstream.sink;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.ResultTopics.Layout;
import org.vnstream.sink.history.Batch;

/**
 * Carries results from Kafka to the outlets until it is interrupted. After any failure, such as a full disk or missing
 * topics, it says so and starts again from the stored positions.
 */
final class ResultFollower implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultFollower.class);
    private static final Duration RECHECK = Duration.ofSeconds(2);
    private static final Duration TIDY = Duration.ofSeconds(15);

    private final Cluster cluster;
    private final Outlets outlets;
    private final MeterRegistry registry;
    private final Consumer<Summary> listener;
    private final AtomicReference<String> problem;
    private final AtomicLong lag = new AtomicLong();
    private final Counter unreadable;
    private volatile boolean stopping;

    /** {@code problem} is kept empty while all is well. */
    ResultFollower(
            Cluster cluster,
            Outlets outlets,
            MeterRegistry registry,
            Consumer<Summary> listener,
            AtomicReference<String> problem) {
        this.cluster = cluster;
        this.outlets = outlets;
        this.registry = registry;
        this.listener = listener;
        this.problem = problem;
        Gauge.builder("vnstream.sink.lag.records", lag::get)
                .description("Offsets of summaries and alerts that the sink has yet to read")
                .register(registry);
        unreadable = Counter.builder("vnstream.sink.unreadable.records")
                .description("Records of the summaries and alerts topics that were passed over")
                .register(registry);
    }

    /** Makes {@link #run} return soon. An interrupt ends its waits. */
    void stop() {
        stopping = true;
    }

    @Override
    public void run() {
        while (!stopping) {
            try {
                connect();
            } catch (VnstreamException | KafkaException e) {
                report(e instanceof KafkaException ? cluster.explain(e) : e.getMessage());
            }
        }
    }

    private void report(@Nullable String cause) {
        String message = "the sink is not storing results: " + cause;
        if (stopping) {
            return;
        }
        if (!message.equals(problem.getAndSet(message))) {
            LOG.warn("{}; it keeps trying", message);
        }
        try {
            Thread.sleep(RECHECK.toMillis());
        } catch (InterruptedException e) {
            stopping = true;
        }
    }

    private void connect() {
        Admin admin = cluster.admin();
        try {
            Layout layout = cluster.await(Layout.describe(cluster, admin), "find the topics summaries and alerts");
            try (ResultTopics topics = new ResultTopics(cluster, layout, registry, unreadable::increment)) {
                try {
                    topics.resume(outlets.history()::position);
                    follow(topics, admin);
                } finally {
                    Thread.interrupted(); // Kafka's clients do not close on an interrupted thread.
                }
            }
        } finally {
            Thread.interrupted();
            admin.close(Duration.ZERO);
        }
    }

    /** Returns when the topics are no longer those that it started with. */
    private void follow(ResultTopics topics, Admin admin) {
        KafkaFuture<Layout> check = Layout.describe(cluster, admin);
        long checked = System.nanoTime();
        long tidied = checked;
        ForgottenAlerts forgotten = new ForgottenAlerts();
        boolean first = true;
        while (!stopping) {
            Batch batch = topics.poll();
            if (first || !batch.positions().isEmpty()) {
                outlets.accept(batch).summaries().forEach(listener);
                first = false;
            }
            problem.set("");
            lag.set(topics.lag());
            if (lag.get() == 0 && System.nanoTime() - tidied > TIDY.toNanos()) {
                outlets.accept(new Batch(batch.origin(), forgotten.resolve(outlets.history()), Map.of()));
                tidied = System.nanoTime();
            }
            if (check.isDone() && System.nanoTime() - checked > RECHECK.toNanos()) {
                if (!cluster.await(check, "find the topics summaries and alerts")
                        .equals(topics.layout())) {
                    return;
                }
                check = Layout.describe(cluster, admin);
                checked = System.nanoTime();
            }
        }
    }
}
