package org.vnstream.app.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
                if (values.get(i) != null) {
                    mleMod.put(FitCsv.MLE_MOD_FIELDS.get(i), values.get(i));
                }
            }
        }
        if (line.reason() != null) {
            json.put("reason", line.reason());
        }
        out.println(json);
    }
}
