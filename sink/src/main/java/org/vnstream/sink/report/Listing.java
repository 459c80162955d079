package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.monitor.quality.Stretch;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.LogEntry;

/**
 * A short list that is given as JSON or as CSV: a run's quality, the logbook, or the runs side by side.
 *
 * @param columns those that its CSV has even without rows
 */
public record Listing(JsonNode json, List<String> columns, List<ObjectNode> rows) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** The stretches of a run that have a quality, or for null all of them. */
    public static Listing quality(History history, Summary run, @Nullable Quality only) {
        RunQuality quality = history.quality(run);
        List<ObjectNode> ranges = quality.ranges().stream()
                .filter(stretch -> only == null || stretch.quality() == only)
                .map(Stretch::toJson)
                .toList();
        ObjectNode json = NODES.objectNode().put("run", run.getRun()).put("state", String.valueOf(run.getState()));
        json.setAll(quality.toBriefJson());
        json.putArray("ranges").addAll(ranges);
        return new Listing(
                json,
                List.of("run", "start", "end", "quality", "reason", "by"),
                ranges.stream()
                        .map(range -> range.deepCopy().put("run", run.getRun()))
                        .toList());
    }

    /** The last so many entries of a run, or for null of all, oldest first. */
    public static Listing logbook(History history, @Nullable String run, long last) {
        List<String> columns = List.of("time", "run", "action", "by", "note", "what");
        List<ObjectNode> entries = history.logbook().entries(run, last).stream()
                .map(LogEntry::toJson)
                .toList();
        return new Listing(
                NODES.arrayNode().addAll(entries),
                columns,
                entries.stream().map(entry -> entry.deepCopy().retain(columns)).toList());
    }

    /** Verdict, flow, multiplicity and any one result of the last so many runs that have the class, oldest first. */
    public static Listing trend(History history, String className, long last, @Nullable String result) {
        List<ObjectNode> runs = new ArrayList<>();
        history.runs(className, last, run -> runs.add(trendOf(run, history.quality(run), result)));
        Collections.reverse(runs);
        return new Listing(NODES.arrayNode().addAll(runs), List.of("run", "class", "started", "state"), runs);
    }

    private static ObjectNode trendOf(Summary run, RunQuality quality, @Nullable String result) {
        ObjectNode row = NODES.objectNode().put("run", run.getRun()).put("class", run.getClass$());
        if (run.getActivity() != null) {
            row.put("started", run.getActivity().getFirstSent().toString());
        }
        if (run.getState() != null) {
            row.put("state", run.getState().name());
        }
        row.setAll(SummaryJson.outline(run, result));
        row.set("quality", quality.toBriefJson());
        return run.getGood() == null ? row : row.set("good", SummaryJson.outline(run.getGood(), result));
    }

    public String csv() {
        StringWriter out = new StringWriter();
        CsvRows.write(columns, rows::forEach, out);
        return out.toString();
    }
}
