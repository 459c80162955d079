package org.vnstream.sink;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import org.vnstream.sink.http.StatusRoutes;
import org.vnstream.sink.http.WebServer;

/** Serves {@code /health} and {@code /metrics} alone, with the sink's guards, for a process that has no sink. */
public final class StatusServer implements AutoCloseable {
    private final WebServer server;

    private StatusServer(WebServer server) {
        this.server = server;
    }

    /** Starts to listen. {@code problems} is empty while the process is healthy, and must not block. */
    public static StatusServer start(
            HttpOptions http, PrometheusMeterRegistry registry, Supplier<List<String>> problems) {
        StatusRoutes status = new StatusRoutes(registry, problems, () -> {});
        return new StatusServer(new WebServer(http.address(), http.port(), http.token(), status::addTo));
    }

    public URI address() {
        return server.address();
    }

    @Override
    public void close() {
        server.close();
    }
}
