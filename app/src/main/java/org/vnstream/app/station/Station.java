package org.vnstream.app.station;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ClassLoaderMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.broker.EmbeddedBroker;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.processor.ProcessorOptions;
import org.vnstream.processor.ProcessorService;
import org.vnstream.producer.follow.FollowOptions;
import org.vnstream.producer.follow.Follower;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.Controls;
import org.vnstream.sink.HttpOptions;
import org.vnstream.sink.SinkOptions;
import org.vnstream.sink.SinkService;
import org.vnstream.sink.StatusServer;

/** The roles that one process plays. They are started in the order of the methods here, and closed in reverse. */
public final class Station implements AutoCloseable {
    private final DataFolder folder;
    private final DiskWatch disks;
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final List<Supplier<List<String>>> healthChecks = new CopyOnWriteArrayList<>();
    private @Nullable EmbeddedBroker broker;
    private @Nullable SinkService sink;
    private @Nullable Cluster cluster;
    private @Nullable TopicSetup topics;
    private @Nullable PrometheusMeterRegistry registry;
    private @Nullable ProcessorService processor;
    private @Nullable Follower follower;

    /** Keeps its data in {@code dataDir}, or for null in a temporary folder. */
    public Station(@Nullable Path dataDir) {
        this(dataDir, null);
    }

    /** The same, and it is unhealthy while a disk has less than {@code minFreeBytes}, or for null the usual reserve. */
    public Station(@Nullable Path dataDir, @Nullable Long minFreeBytes) {
        folder = keep(DataFolder.at(dataDir));
        disks = keep(new DiskWatch(minFreeBytes));
        healthChecks.add(disks::problems);
    }

    /** Starts a broker, and returns its address. A port of 0 is any free one. */
    public String startBroker(int port, Map<String, String> overrides) {
        broker = keep(EmbeddedBroker.start(folder.take(DataFolder.Role.BROKER), port, overrides));
        broker.folders().forEach(disks::watch);
        return broker.address();
    }

    public boolean hasBroker() {
        return broker != null;
    }

    /** Connects to a cluster and makes the topics that it lacks. */
    public TopicSetup connect(Cluster target, TopicLayout layout) {
        cluster = target;
        topics = TopicSetup.ensure(target, layout, hasBroker());
        return topics;
    }

    /** Turns metrics and health checks on. Only a process that serves HTTP needs them. */
    public void monitor() {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        parts.push(meters::close);
        List.of(
                        new JvmMemoryMetrics(),
                        keep(new JvmGcMetrics()),
                        new JvmThreadMetrics(),
                        new ClassLoaderMetrics(),
                        new ProcessorMetrics(),
                        new FileDescriptorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(meters));
        healthChecks.add(keep(new ClusterWatch(cluster(), topics().partitions(), meters))::problems);
        healthChecks.add(keep(new MemoryWatch())::problems);
        Gauge.builder("vnstream.disk.free.bytes", disks::freeBytes)
                .description("Free space on the fullest disk that this process keeps data on")
                .register(meters);
        registry = meters;
    }

    /** Starts the sink, and returns the dashboard's address. */
    public URI startSink(HttpOptions http, List<URI> alertmanagers, List<URI> webhooks, Consumer<Summary> listener) {
        return startSink(own -> new SinkOptions(own, http, alertmanagers, webhooks), listener);
    }

    /** The same, with any options for the folder that the sink is given. */
    public URI startSink(Function<Path, SinkOptions> optionsFor, Consumer<Summary> listener) {
        SinkOptions options = optionsFor.apply(disks.watch(folder.take(DataFolder.Role.SINK)));
        Controls controls = new Controls(new KafkaRunControl(cluster()), UploadedTables::acceptance);
        sink = keep(SinkService.start(
                cluster(), options, Objects.requireNonNull(registry), this::problems, listener, controls));
        return sink.address();
    }

    /** Stops the sink ahead of the rest, so that its listener prints no more. */
    public void stopSink() {
        if (sink != null && parts.remove(sink)) {
            sink.close();
        }
    }

    /** Serves health and metrics in a process without a sink, and returns the address. */
    public URI startStatusServer(HttpOptions http) {
        return keep(StatusServer.start(http, Objects.requireNonNull(registry), this::problems))
                .address();
    }

    /** Starts the processor, which gives {@code defaults} to runs without a start. */
    public void startProcessor(int threads, RunSettings defaults) {
        ProcessorOptions options =
                new ProcessorOptions(disks.watch(folder.take(DataFolder.Role.PROCESSOR)), threads, defaults);
        MeterRegistry meters = registry != null ? registry : new CompositeMeterRegistry();
        ProcessorService started = keep(ProcessorService.start(cluster(), topics(), options, meters));
        healthChecks.add(started::problems);
        processor = started;
    }

    /** Waits until this process's processor is at work, or a stop comes. */
    public void awaitProcessor(StopSignal stop) {
        ProcessorService own = Objects.requireNonNull(processor);
        while (!own.isRunning() && !stop.await(Duration.ofMillis(50))) {
            requireProcessorAlive();
        }
    }

    /** Starts to send the files of a folder. */
    public void startFollower(FollowOptions options) {
        Follower started =
                keep(Follower.start(cluster(), topics(), options, disks.watch(folder.take(DataFolder.Role.FOLLOWER))));
        healthChecks.add(started::problems);
        follower = started;
    }

    /** Fails if this process has a follower that has stopped for good. */
    public void requireFollowerAlive() {
        Optional.ofNullable(follower).flatMap(Follower::failure).ifPresent(cause -> {
            throw new VnstreamException(cause);
        });
    }

    boolean hasProcessor() {
        return processor != null;
    }

    /** Whether any processor is at work on the cluster. */
    public boolean clusterHasProcessor() {
        try (Admin admin = cluster().admin()) {
            return !ProcessorService.members(cluster(), admin, Duration.ofMinutes(1))
                    .isEmpty();
        }
    }

    /** Fails if this process has a processor that has stopped for good. */
    public void requireProcessorAlive() {
        if (processor != null) {
            processor.failure().ifPresent(cause -> {
                throw new VnstreamException(cause);
            });
        }
    }

    public Cluster cluster() {
        return Objects.requireNonNull(cluster, "connect first");
    }

    public TopicSetup topics() {
        return Objects.requireNonNull(topics, "connect first");
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            Utils.closeQuietly(parts.pop(), "a part of vnstream");
        }
    }

    private List<String> problems() {
        return healthChecks.stream().flatMap(check -> check.get().stream()).toList();
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}
