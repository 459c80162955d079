package org.vnstream.sink;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.vnstream.sink.delivery.AlertDelivery;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.News;
import org.vnstream.sink.http.ApiRoutes;
import org.vnstream.sink.http.DashboardRoutes;
import org.vnstream.sink.http.EventStream;
import org.vnstream.sink.http.StatusRoutes;
import org.vnstream.sink.http.WebServer;
import org.vnstream.sink.metrics.ResultGauges;
import org.vnstream.sink.metrics.ThroughputMeters;

/** Everywhere that results go: the history, HTTP, metrics and alert receivers. It knows nothing of Kafka. */
final class Outlets implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final HistoryWriter writer;
    private final History history;
    private final ThroughputMeters meters;
    private final EventStream stream;
    private final WebServer server;
    private final AlertDelivery delivery;

    Outlets(SinkOptions options, PrometheusMeterRegistry registry, Supplier<List<String>> problems) {
        try {
            writer = new HistoryWriter(options.dataDir());
            closers.push(writer::close);
            history = History.open(options.dataDir());
            closers.push(history::close);
            meters = new ThroughputMeters(registry);
            ResultGauges gauges = new ResultGauges(registry, history);
            StatusRoutes status = new StatusRoutes(registry, problems, gauges::refresh);
            stream = new EventStream(problems, registry);
            HttpOptions http = options.http();
            server = new WebServer(http.address(), http.port(), http.token(), routes -> {
                status.addTo(routes);
                stream.addTo(routes);
                new ApiRoutes(history).addTo(routes);
                DashboardRoutes.addTo(routes);
            });
            closers.push(server::close);
            closers.push(stream::close);
            delivery = new AlertDelivery(options.alertmanagers(), options.webhooks(), history, writer, registry);
            closers.push(delivery::close);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Stores the batch, and then passes on what was new in it. */
    News accept(Batch batch) {
        News news = writer.store(batch);
        meters.count(news);
        stream.publish(news);
        if (!news.alerts().isEmpty()) {
            delivery.wake();
        }
        return news;
    }

    History history() {
        return history;
    }

    URI address() {
        return server.address();
    }

    @Override
    public void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
