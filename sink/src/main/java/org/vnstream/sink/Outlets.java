package org.vnstream.sink;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.sink.actions.ActionDispatcher;
import org.vnstream.sink.actions.AlertActions;
import org.vnstream.sink.actions.HistoryActions;
import org.vnstream.sink.delivery.AlertDelivery;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.DamagedHistory;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryKeeper;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.NewRecords;
import org.vnstream.sink.history.RecentRuns;
import org.vnstream.sink.http.ActionRoutes;
import org.vnstream.sink.http.ApiRoutes;
import org.vnstream.sink.http.ChangeRoute;
import org.vnstream.sink.http.DashboardRoutes;
import org.vnstream.sink.http.EventStream;
import org.vnstream.sink.http.StatusRoutes;
import org.vnstream.sink.http.WebServer;
import org.vnstream.sink.metrics.ResultGauges;
import org.vnstream.sink.metrics.ThroughputMeters;

/** Everywhere that results go: the history, HTTP, metrics and alert receivers. It knows nothing of Kafka. */
final class Outlets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Outlets.class);

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final HistoryWriter writer;
    private final History history;
    private final ThroughputMeters meters;
    private final EventStream stream;
    private final WebServer server;
    private final AlertDelivery delivery;
    private final RecentRuns recent;

    Outlets(
            SinkOptions options,
            PrometheusMeterRegistry registry,
            Supplier<List<String>> outsideProblems,
            @Nullable Controls controls) {
        try {
            writer = openWriter(options.dataDir(), registry);
            closers.push(writer::close);
            history = History.open(options.dataDir());
            closers.push(history::close);
            HistoryKeeper keeper = new HistoryKeeper(options.dataDir(), options.historyRetention(), registry);
            closers.push(keeper::close);
            Supplier<List<String>> problems =
                    () -> Stream.concat(outsideProblems.get().stream(), history.damage().or(keeper::damage).stream())
                            .toList();
            recent = new RecentRuns(history);
            meters = new ThroughputMeters(registry);
            ResultGauges gauges = new ResultGauges(registry, history, recent);
            StatusRoutes status = new StatusRoutes(registry, problems, gauges::refresh);
            stream = new EventStream(problems, registry);
            closers.push(stream::close);
            ApiRoutes api = new ApiRoutes(history, registry);
            closers.push(api::close);
            delivery = new AlertDelivery(options.alertmanagers(), options.webhooks(), history, writer, registry);
            closers.push(delivery::close);
            RunActions onRuns = new RunActions(controls, history, writer, recent::accept);
            closers.push(onRuns::close);
            ActionDispatcher dispatcher = new ActionDispatcher(
                    Stream.of(
                                    AlertActions.of(history.logbook(), delivery),
                                    onRuns.all(),
                                    HistoryActions.of(onRuns::canClose))
                            .flatMap(List::stream)
                            .toList(),
                    history,
                    this::log);
            Supplier<List<String>> undelivered =
                    () -> Stream.concat(delivery.problems().stream(), onRuns.problem().stream())
                            .toList();
            HttpOptions http = options.http();
            server = new WebServer(http.address(), http.port(), http.token(), routes -> {
                status.addTo(routes);
                stream.addTo(routes);
                api.addTo(routes);
                new ActionRoutes(dispatcher, http.actionGuard(), onRuns::preview).addTo(routes);
                new ChangeRoute(history, recent, problems, undelivered).addTo(routes);
                DashboardRoutes.addTo(routes);
            });
            closers.push(server::close);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** A history too damaged to start with is set aside, since a monitor without its past is better than none. */
    private static HistoryWriter openWriter(Path dataDir, MeterRegistry registry) {
        Counter replaced = Counter.builder("vnstream.history.replaced")
                .description("Damaged histories that were set aside at the start")
                .register(registry);
        try {
            HistoryWriter opened = new HistoryWriter(dataDir);
            try (History history = History.open(dataDir)) {
                history.requireStartable();
                return opened;
            } catch (RuntimeException e) {
                opened.close();
                throw e;
            }
        } catch (DamagedHistory e) {
            if (e.mayBeNewer()) {
                throw e;
            }
            LOG.error("{}", e.setAside(dataDir));
            replaced.increment();
            return new HistoryWriter(dataDir);
        }
    }

    /** Stores the batch, and then passes on what was new in it. */
    NewRecords accept(Batch batch) {
        NewRecords added = writer.store(batch);
        meters.count(added);
        recent.accept(added);
        stream.publish(added);
        if (!added.alerts().isEmpty()) {
            delivery.wake();
        }
        return added;
    }

    private void log(LogEntry entry) {
        if (!entry.isOfChange()) {
            writer.log(entry);
            recent.accept(entry);
            delivery.wakeForAcknowledgements();
        }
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
