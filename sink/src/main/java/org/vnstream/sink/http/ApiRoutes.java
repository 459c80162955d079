package org.vnstream.sink.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.JsonRows;
import org.vnstream.sink.report.SummaryJson;

/** The JSON routes over the history. */
public final class ApiRoutes {
    /** Most windows in a series, which is built in memory. */
    private static final int MAX_SERIES = 20_000;

    private static final long NO_LIMIT = Long.MAX_VALUE;

    private final History history;

    public ApiRoutes(History history) {
        this.history = history;
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/runs", this::runs);
        routes.get("/api/runs/{id}", this::run);
        routes.get("/api/runs/{id}/windows", this::windows);
        routes.get("/api/runs/{id}/series", this::series);
        routes.get("/api/alerts", this::alerts);
    }

    private void runs(Context context) throws IOException {
        Parameters query = new Parameters(context, "class", "limit");
        long limit = query.count("limit", NO_LIMIT);
        list(context, row -> history.runs(query.className(), limit, run -> row.accept(SummaryJson.brief(run))));
    }

    private void run(Context context) {
        Summary summary = find(context, new Parameters(context, "class"));
        boolean all = summary.getClass$().equals(History.ALL);
        WebServer.send(context, SummaryJson.withClasses(summary, all ? history.otherClasses(summary) : List.of()));
    }

    private void windows(Context context) throws IOException {
        WindowQuery query = windowQuery(context, NO_LIMIT);
        list(context, row -> history.windows(query, window -> row.accept(RecordJson.toJson(window))));
    }

    private void series(Context context) throws IOException {
        Series series = new Series();
        history.windows(windowQuery(context, MAX_SERIES), series::add);
        series.write(context.contentType(WebServer.JSON).res().getOutputStream());
    }

    private void alerts(Context context) throws IOException {
        Parameters query = new Parameters(context, "run", "class", "state", "limit");
        List<Alert> alerts = history.alerts(
                query.text("run"),
                query.text("class"),
                query.choice("state", List.of(AlertState.values())),
                query.count("limit", NO_LIMIT));
        list(context, row -> alerts.stream().map(RecordJson::toJson).forEach(row));
    }

    private WindowQuery windowQuery(Context context, long most) {
        Parameters query = new Parameters(context, "class", "kind", "from", "to", "limit", "last", "revision");
        SummaryKind kind = query.choice("kind", List.of(SummaryKind.TUMBLING, SummaryKind.MOVING));
        long from = query.timeMs("from", Long.MIN_VALUE);
        long to = query.timeMs("to", Long.MAX_VALUE);
        boolean oldest = query.text("limit") != null;
        if (from > to || (oldest && query.text("last") != null)) {
            throw new BadRequestResponse(from > to ? "from lies after to" : "give limit or last, not both");
        }
        long limit = Math.min(most, query.count(oldest ? "limit" : "last", most));
        long revision = query.count("revision", 0);
        Summary run = find(context, query);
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

    private Summary find(Context context, Parameters query) {
        String run = context.pathParam("id");
        return history.run(run, query.className())
                .orElseThrow(() -> new NotFoundResponse(
                        history.run(run, History.ALL).isPresent()
                                ? "the run " + run + " has no class " + query.className()
                                : "there is no run named " + run));
    }

    private static void list(Context context, Consumer<Consumer<ObjectNode>> rows) throws IOException {
        context.contentType(WebServer.JSON);
        Writer out =
                new BufferedWriter(new OutputStreamWriter(context.res().getOutputStream(), StandardCharsets.UTF_8));
        JsonRows.write(rows, out);
        out.flush();
    }
}
