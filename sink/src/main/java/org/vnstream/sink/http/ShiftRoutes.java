package org.vnstream.sink.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.Listing;

/** What a shift reads besides the results: sample events, a run's quality, the logbook, and the runs side by side. */
final class ShiftRoutes {
    private static final int MOST_ROWS = 10_000;

    /** How far back to look for a closed window. */
    private static final int OPEN_WINDOWS = 8;

    private final History history;
    private final Feeds feeds;

    ShiftRoutes(History history, Feeds feeds) {
        this.history = history;
        this.feeds = feeds;
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/runs/{id}/events", this::events);
        routes.get("/api/runs/{id}/quality", context -> {
            Parameters query = new Parameters(context, "quality", "format");
            Quality only = query.choice("quality", List.of(Quality.values()));
            Summary run = query.run(history);
            send(context, query, () -> Listing.quality(history, run, only));
        });
        routes.get("/api/logbook", context -> {
            Parameters query = new Parameters(context, "run", "last", "format");
            String run = query.text("run");
            long last = Math.min(MOST_ROWS, query.count("last", MOST_ROWS));
            send(context, query, () -> Listing.logbook(history, run, last));
        });
        routes.get("/api/trend", context -> {
            Parameters query = new Parameters(context, "class", "last", "format", "result");
            String result = query.text("result");
            String className = query.className();
            long last = Math.min(MOST_ROWS, query.count("last", MOST_ROWS));
            send(context, query, () -> Listing.trend(history, className, last, result));
        });
    }

    private void send(Context context, Parameters query, Supplier<Listing> listing) {
        boolean csv = "csv".equals(query.choice("format", List.of("json", "csv")));
        feeds.startWhole(context.contentType(csv ? "text/csv; charset=utf-8" : WebServer.JSON), () -> {
            Listing made = listing.get();
            return (csv ? made.csv() : made.json() + "\n").getBytes(UTF_8);
        });
    }

    private void events(Context context) {
        Parameters query = new Parameters(context, "at", "alert");
        Summary window = window(query.run(history).getRun(), query);
        ObjectNode json = RecordJson.toJson(window);
        JsonNode samples = json.has("samples") ? json.get("samples") : json.arrayNode();
        WebServer.send(context, json.retain("run", "start", "end").set("events", samples));
    }

    /** The window that holds the time, or that raised the alert, or else the newest closed one. */
    private Summary window(String run, Parameters query) {
        String id = query.text("alert");
        long at = query.timeMs("at", Long.MAX_VALUE);
        if (id != null) {
            if (at != Long.MAX_VALUE) {
                throw new BadRequestResponse("give at or alert, not both");
            }
            at = history.alert(run, id)
                    .map(Alert::getStart)
                    .orElseThrow(() ->
                            new NotFoundResponse("the run " + run + " has no alert " + id + " that a window raised"))
                    .toEpochMilli();
        }
        boolean newest = at == Long.MAX_VALUE;
        List<Summary> windows = new ArrayList<>();
        history.windows(
                new WindowQuery(
                        run,
                        History.ALL,
                        SummaryKind.TUMBLING,
                        Long.MIN_VALUE,
                        newest ? at : at + 1,
                        0,
                        newest ? OPEN_WINDOWS : 1,
                        true),
                windows::add);
        Instant time = Instant.ofEpochMilli(at);
        return windows.stream()
                .filter(window -> newest
                        ? Boolean.TRUE.equals(window.getClosed())
                        : window.getEnd().isAfter(time))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new NotFoundResponse(
                        "the run " + run + (newest ? " has no closed window" : " has no window at " + time)));
    }
}
