package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.vnstream.avro.Alert;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.JudgedRun;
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
        ObjectNode json = RecordJson.toJson(summary);
        json.remove("samples");
        NamedResults.place(Objects.requireNonNullElse(summary.getResults(), List.of()), json);
        if (summary.getGood() != null) {
            json.set("good", of(summary.getGood()));
        }
        return json;
    }

    /**
     * A run's summary with its alerts and quality. The other classes stand under {@code byClass}, and their good windows
     * under {@code good.byClass}.
     */
    public static ObjectNode of(JudgedRun run, Function<Alert, ObjectNode> alertJson) {
        ObjectNode json = of(run.summary());
        for (Summary other : run.classes()) {
            ObjectNode own = of(other);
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
    public static ObjectNode of(History history, Summary run) {
        return of(history.judged(run), history.logbook()::annotated);
    }

    /** A run's summary and verdict without its distributions, named results, baseline, settings and ranges, for lists. */
    public static ObjectNode brief(History history, Summary run) {
        ObjectNode json = RecordJson.toJson(run);
        BULKY.forEach(name -> json.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name)));
        if (run.getGood() != null) {
            json.set("good", outline(run.getGood()));
        }
        return json.set("quality", history.quality(run).toBriefJson());
    }

    /** The counts, the multiplicity and the main estimators of flow, which a trend shows. */
    static ObjectNode outline(Summary summary) {
        ObjectNode json = RecordJson.toJson(summary).retain("events", "meanMultiplicity");
        ArrayNode harmonics = json.putArray("harmonics");
        for (HarmonicSummary harmonic : summary.getHarmonics()) {
            harmonics.add(RecordJson.toJson(harmonic)
                    .retain("n", "mean", "meanError", "cumulant2", "cumulant2Error", "subevent", "subeventError"));
        }
        return json;
    }
}
