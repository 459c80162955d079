package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.RecordJson;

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
            "referenceSums");

    private SummaryJson() {}

    /** Its fields, with each named result in its place among them. Its sample of events is left out. */
    public static ObjectNode of(Summary summary) {
        ObjectNode json = RecordJson.toJson(summary);
        json.remove("samples");
        NamedResults.place(Objects.requireNonNullElse(summary.getResults(), List.of()), json);
        return json;
    }

    /** The summary of all classes, with those of the others, if there are any, under {@code byClass}. */
    public static ObjectNode withClasses(Summary all, List<Summary> otherClasses) {
        ObjectNode json = of(all);
        if (!otherClasses.isEmpty()) {
            json.putArray("byClass")
                    .addAll(otherClasses.stream().map(SummaryJson::of).toList());
        }
        return json;
    }

    /** The summary without its distributions, named results, baseline and settings, for lists. */
    public static ObjectNode brief(Summary summary) {
        ObjectNode json = RecordJson.toJson(summary);
        BULKY.forEach(name -> json.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name)));
        return json;
    }
}
