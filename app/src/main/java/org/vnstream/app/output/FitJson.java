package org.vnstream.app.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.schemas.RecordJson;

/** A line of JSON for each event. */
public record FitJson(PrintStream out) implements FitPrinter {
    @Override
    public void print(Line line) {
        ObjectNode json = RecordJson.toJson(line.fit());
        json.remove(List.of("run", "time"));
        if (line.mleMod() != null) {
            ObjectNode mleMod = json.putObject("mleMod");
            List<@Nullable Double> values = FitCsv.mleModValues(line.mleMod());
            for (int i = 0; i < values.size(); i++) {
                putKnown(mleMod, FitCsv.MLE_MOD_FIELDS.get(i), values.get(i));
            }
        }
        if (line.reason() != null) {
            json.put("reason", line.reason());
        }
        Event event = line.event();
        if (event.getTime() != null) {
            json.put("time", event.getTime().toString());
        }
        putKnown(json, "centrality", event.getCentrality());
        putKnown(json, "impactParameter", event.getImpactParameter());
        putKnown(json, "eventWeight", event.getEventWeight());
        out.println(json);
    }

    /** An invalid event may hold a number that JSON cannot. */
    private static void putKnown(ObjectNode json, String name, @Nullable Double value) {
        if (value != null && Double.isFinite(value)) {
            json.put(name, value);
        }
    }
}
