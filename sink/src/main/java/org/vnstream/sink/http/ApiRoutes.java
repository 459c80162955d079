package org.vnstream.sink.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.Series;
import org.vnstream.sink.report.SummaryJson;
import org.vnstream.sink.results.Origin;
import org.vnstream.sink.results.Report;
import org.vnstream.sink.results.ReportFiles;
import org.vnstream.sink.results.ReportPage;

/** The JSON routes over the history. */
public final class ApiRoutes implements AutoCloseable {
    /** Most windows in a series, which is built in memory. */
    private static final int MAX_SERIES = 20_000;

    private static final long NO_LIMIT = Long.MAX_VALUE;

    private static final int MOST_ANSWERS = 256;

    private final History history;
    private final Feeds feeds;

    public ApiRoutes(History history, MeterRegistry registry) {
        this.history = history;
        feeds = new Feeds(MOST_ANSWERS, registry);
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/runs", this::runs);
        routes.get("/api/runs/{id}", this::run);
        routes.get("/api/runs/{id}/windows", this::windows);
        routes.get("/api/runs/{id}/series", this::series);
        routes.get("/api/runs/{id}/report", this::report);
        routes.get("/api/alerts", this::alerts);
        new ShiftRoutes(history, feeds).addTo(routes);
    }

    private void runs(Context context) {
        Parameters query = new Parameters(context, "class", "limit");
        long limit = query.count("limit", NO_LIMIT);
        list(context, history.runs(query.className(), limit), run -> SummaryJson.brief(history, run));
    }

    private void run(Context context) {
        Parameters query = new Parameters(context, "class", "results");
        boolean every = listsEveryResult(query);
        WebServer.send(context, SummaryJson.of(history, query.run(history), every));
    }

    private void windows(Context context) {
        Parameters query = windowParameters(context, "results");
        boolean every = listsEveryResult(query);
        list(context, history.windows(windowQuery(query, NO_LIMIT)), window -> SummaryJson.of(window, every));
    }

    private static boolean listsEveryResult(Parameters query) {
        return query.choice("results", List.of("all")) != null;
    }

    private void series(Context context) {
        Parameters query = windowParameters(context, "result");
        String result = query.text("result");
        WindowQuery windows = windowQuery(query, MAX_SERIES);
        feeds.startWhole(context.contentType(WebServer.JSON), () -> {
            Series series = new Series(name -> name.equals(result));
            history.windows(windows, series::add);
            return series.toJson(column -> true).getBytes(UTF_8);
        });
    }

    private void report(Context context) {
        Parameters query = new Parameters(context, "format");
        boolean zip = "zip".equals(query.choice("format", List.of("html", "zip")));
        Summary run = query.run(history);
        context.contentType(zip ? "application/zip" : "text/html; charset=utf-8")
                .header("Content-Security-Policy", ReportPage.policy() + "; frame-ancestors 'none'");
        feeds.startWhole(context, () -> {
            Report report = Report.of(history, run, new Origin(List.of(Origin.HISTORY), "", List.of()), List.of());
            return zip
                    ? ReportFiles.zip(report)
                    : ReportPage.of(report, List.of()).getBytes(UTF_8);
        });
    }

    private void alerts(Context context) {
        Parameters query = new Parameters(context, "run", "class", "state", "limit");
        List<Alert> alerts = history.alerts(
                query.text("run"),
                query.text("class"),
                query.choice("state", List.of(AlertState.values())),
                query.count("limit", NO_LIMIT));
        list(context, alerts.iterator(), history.logbook()::annotated);
    }

    private static Parameters windowParameters(Context context, String own) {
        return new Parameters(context, "class", "kind", "from", "to", "limit", "last", "revision", own);
    }

    private WindowQuery windowQuery(Parameters query, long most) {
        SummaryKind kind = query.choice("kind", List.of(SummaryKind.TUMBLING, SummaryKind.MOVING));
        long from = query.timeMs("from", Long.MIN_VALUE);
        long to = query.timeMs("to", Long.MAX_VALUE);
        boolean oldest = query.text("limit") != null;
        if (from > to || (oldest && query.text("last") != null)) {
            throw new BadRequestResponse(from > to ? "from lies after to" : "give limit or last, not both");
        }
        long limit = Math.min(most, query.count(oldest ? "limit" : "last", most));
        long revision = query.count("revision", 0);
        Summary run = query.run(history);
        return new WindowQuery(
                run.getRun(),
                run.getClass$(),
                Objects.requireNonNullElse(kind, SummaryKind.TUMBLING),
                from,
                to,
                revision,
                limit,
                !oldest);
    }

    private <T> void list(Context context, Iterator<T> rows, Function<T, JsonNode> toJson) {
        feeds.start(context.contentType(WebServer.JSON), new JsonPieces<>(rows, toJson));
    }

    @Override
    public void close() {
        feeds.close();
    }
}
