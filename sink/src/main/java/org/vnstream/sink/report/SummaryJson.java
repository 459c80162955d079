package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.RecordJson;

/** The two shapes that a run's summary has in JSON besides its plain one. */
public final class SummaryJson {
    private static final List<String> BULKY =
            List.of("vHistogram", "psiHistogram", "pValueHistogram", "unfolded", "occupancy", "baseline", "settings");

    private SummaryJson() {}

    /** The summary of all classes, with those of the others, if there are any, under {@code byClass}. */
    public static ObjectNode withClasses(Summary all, List<Summary> otherClasses) {
        ObjectNode json = RecordJson.toJson(all);
        if (!otherClasses.isEmpty()) {
            json.putArray("byClass")
                    .addAll(otherClasses.stream().map(RecordJson::toJson).toList());
        }
        return json;
    }

    /** The summary without its distributions, baseline and settings, for lists. */
    public static ObjectNode brief(Summary summary) {
        ObjectNode json = RecordJson.toJson(summary);
        BULKY.forEach(name -> json.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name)));
        return json;
    }
}
