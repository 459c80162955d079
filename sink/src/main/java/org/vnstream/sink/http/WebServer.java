package org.vnstream.sink.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** An HTTP server whose every route is guarded, and whose every error is JSON. */
public final class WebServer implements AutoCloseable {
    static final String JSON = "application/json; charset=utf-8";

    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

    private static final String SEE_LOG = "the request failed: the server's log has the cause";

    private final Javalin javalin;
    private final URI address;

    /**
     * Starts to listen.
     *
     * @throws VnstreamException if the port cannot be had
     */
    public WebServer(InetAddress host, int port, @Nullable String token, Consumer<RoutesConfig> routes) {
        javalin = Javalin.create(config -> {
            configure(config, host, port);
            config.routes.before(new Guard(host, token));
            config.routes.exception(
                    HttpResponseException.class, (e, context) -> fail(context, e.getStatus(), e.getMessage()));
            config.routes.exception(Exception.class, WebServer::unexpected);
            config.router.javaLangErrorHandler((response, error) -> {
                LOG.error("A request failed", error);
                if (!response.isCommitted()) {
                    response.setStatus(500);
                    response.setContentType(JSON);
                    try {
                        response.getOutputStream().print("{\"error\":\"" + SEE_LOG + "\"}\n");
                    } catch (IOException e) {
                        LOG.debug("Its client has left", e);
                    }
                }
            });
            routes.accept(config.routes);
        });
        javalin.start();
        try {
            String reachable = host.isAnyLocalAddress() ? "127.0.0.1" : host.getHostAddress();
            address = new URI("http", null, reachable, javalin.port(), "/", null, null);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void configure(JavalinConfig config, InetAddress host, int port) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        QueuedThreadPool threads = new QueuedThreadPool(32, 4);
        threads.setName("vnstream-http");
        config.jetty.threadPool = threads;
        // A run's name may hold slashes, percent signs and dots. No path is ever looked up in a file system.
        config.jetty.modifyServletContextHandler(
                handler -> handler.getServletHandler().setDecodeAmbiguousURIs(true));
        config.jetty.addConnector((server, http) -> {
            http.setUriCompliance(UriCompliance.UNSAFE);
            http.setSendServerVersion(false);
            ServerConnector connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
            connector.setHost(host.getHostAddress());
            connector.setPort(port);
            // The sink would have to fill a default send buffer of megabytes for each client that does not read.
            connector.setAcceptedSendBufferSize(256 * 1024);
            connector.setAcceptQueueSize(1024);
            try {
                connector.open();
            } catch (IOException e) {
                String cause = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
                throw new VnstreamException(
                        "cannot serve HTTP on " + host.getHostAddress() + ":" + port + ": "
                                + (cause.contains("in use")
                                        ? "the port is taken. Choose another with --http-port"
                                        : cause),
                        e);
            }
            return connector;
        });
    }

    private static void unexpected(Exception e, Context context) {
        String request = context.method() + " " + Reasons.quote(context.path());
        if (e instanceof VnstreamException) {
            LOG.error("{} failed: {}", request, e.getMessage());
        } else if (e instanceof IOException || e instanceof UncheckedIOException) {
            LOG.warn("{} failed, perhaps because its client has left: {}", request, e.toString());
        } else {
            LOG.error("{} failed", request, e);
        }
        fail(context, 500, e instanceof VnstreamException ? e.getMessage() : SEE_LOG);
    }

    private static void fail(Context context, int status, @Nullable String message) {
        if (!context.res().isCommitted()) {
            send(context.status(status), JsonNodeFactory.instance.objectNode().put("error", message));
        }
    }

    static void send(Context context, JsonNode body) {
        context.contentType(JSON).result(body + "\n");
    }

    public URI address() {
        return address;
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
