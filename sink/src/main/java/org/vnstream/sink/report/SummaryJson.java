package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.schemas.FixedFields;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.History;

/** The shapes that a summary has in JSON. */
public final class SummaryJson {
    private static final List<String> BULKY = List.of(
            "vHistogram",
            "psiHistogram",
            "pValueHistogram",
            "unfolded",
            "occupancy",
            "baseline",
            "settings",
            "results",
            "watched",
            "referenceSums",
            "conditions",
            "recentMap",
            "goodInHindsight");

    private SummaryJson() {}

    /** Its fields, with each named result in its place among them. Its sample of events is left out. */
    public static ObjectNode of(Summary summary) {
        return of(summary, false);
    }

    /** The same. With {@code every}, its {@code results} also list those that have a field of their own. */
    public static ObjectNode of(Summary summary, boolean every) {
        ObjectNode json = RecordJson.toJson(summary);
        json.remove("samples");
        if (summary.getSettings() != null) {
            json.put("weighting", Weighting.of(summary.getSettings()));
        }
        NamedResults.place(Objects.requireNonNullElse(summary.getResults(), List.of()), json);
        if (every) {
            ArrayNode results = json.putArray("results");
            FixedFields.results(summary).forEach(result -> results.add(RecordJson.toJson(result)));
        }
        if (summary.getGood() != null) {
            json.set("good", of(summary.getGood(), every));
        }
        return json;
    }

    /**
     * A run's summary with its alerts and quality. The other classes stand under {@code byClass}, and their good windows
     * under {@code good.byClass}.
     */
    public static ObjectNode of(JudgedRun run, Function<Alert, ObjectNode> alertJson) {
        return of(run, alertJson, false);
    }

    private static ObjectNode of(JudgedRun run, Function<Alert, ObjectNode> alertJson, boolean every) {
        ObjectNode json = of(run.summary(), every);
        for (Summary other : run.classes()) {
            ObjectNode own = of(other, every);
            JsonNode good = own.remove("good");
            json.withArray("byClass").add(own);
            if (good != null && json.has("good")) {
                json.withObject("good").withArray("byClass").add(good);
            }
        }
        if (json.has("good")) {
            run.quality().notes().forEach(json.withObject("good").withArray("warnings")::add);
        }
        json.putArray("alerts").addAll(run.alerts().stream().map(alertJson).toList());
        return json.set("quality", run.quality().toJson());
    }

    /** The same for a run in a history. */
    public static ObjectNode of(History history, Summary run, boolean every) {
        return of(history.judged(run), history.logbook()::annotated, every);
    }

    /** A run's summary and verdict without its distributions, named results, baseline, settings and ranges, for lists. */
    public static ObjectNode brief(History history, Summary run) {
        ObjectNode json = RecordJson.toJson(run);
        BULKY.forEach(name -> json.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name)));
        if (run.getGood() != null) {
            json.set("good", outline(run.getGood(), null));
        }
        return json.set("quality", history.quality(run).toBriefJson());
    }

    /** The counts, the multiplicity and the main estimators of flow, which a trend shows, and the values of one result. */
    static ObjectNode outline(Summary summary, @Nullable String result) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.set("events", RecordJson.toJson(summary.getEvents()));
        if (summary.getMeanMultiplicity() != null) {
            json.put("meanMultiplicity", summary.getMeanMultiplicity());
        }
        ArrayNode harmonics = json.putArray("harmonics");
        for (HarmonicSummary harmonic : summary.getHarmonics()) {
            harmonics.add(RecordJson.toJson(harmonic)
                    .retain("n", "mean", "meanError", "cumulant2", "cumulant2Error", "subevent", "subeventError"));
        }
        for (NamedValue one : result == null ? List.<NamedValue>of() : NamedValue.of(summary)) {
            if (one.result().equals(result)) {
                json.withObjectProperty("values")
                        .set(one.column(), RecordJson.toJson(new Estimate(one.value(), one.error())));
            }
        }
        return json;
    }
}
