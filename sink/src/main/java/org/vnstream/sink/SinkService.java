package org.vnstream.sink;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Cluster;

/** A running sink. */
public final class SinkService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SinkService.class);
    private static final long STOP_TIMEOUT_MS = 10_000;

    private final Outlets outlets;
    private final ResultFollower follower;
    private final Thread thread;

    private SinkService(Outlets outlets, ResultFollower follower, Thread thread) {
        this.outlets = outlets;
        this.follower = follower;
        this.thread = thread;
    }

    /**
     * Opens the history, listens for HTTP and starts to read. It does not wait for Kafka or for its topics.
     *
     * @param outsideProblems what else makes {@code /health} fail; it must not block
     * @param listener gets each summary that is new to the history, once it is stored, on the reading thread
     * @param controls what lets it change and close runs
     * @throws org.vnstream.schemas.VnstreamException if the port is taken or the data folder cannot be used
     */
    public static SinkService start(
            Cluster cluster,
            SinkOptions options,
            PrometheusMeterRegistry registry,
            Supplier<List<String>> outsideProblems,
            Consumer<Summary> listener,
            Controls controls) {
        AtomicReference<String> problem = new AtomicReference<>("");
        Outlets outlets = new Outlets(
                options,
                registry,
                () -> Stream.concat(
                                outsideProblems.get().stream(),
                                Stream.of(problem.get()).filter(own -> !own.isEmpty()))
                        .toList(),
                controls);
        ResultFollower follower = new ResultFollower(cluster, outlets, registry, listener, problem);
        Thread thread = new Thread(follower, "vnstream-sink");
        thread.setUncaughtExceptionHandler((dead, cause) -> {
            problem.set("the sink's reading thread has died: " + cause);
            LOG.error("The sink's reading thread has died", cause);
        });
        thread.start();
        return new SinkService(outlets, follower, thread);
    }

    /** The dashboard's address, ending in a slash. */
    public URI address() {
        return outlets.address();
    }

    @Override
    public void close() {
        follower.stop();
        thread.interrupt();
        try {
            thread.join(STOP_TIMEOUT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        outlets.close();
    }
}
