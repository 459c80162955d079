package org.vnstream.app.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.ShiftText;
import picocli.CommandLine.Option;

/** Which firing alert is meant. */
public final class AlertOptions {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The alert's run.")
    private String run = "";

    @Option(
            names = "--alert",
            paramLabel = "ID",
            order = 2,
            description =
                    "Its id, or the start of that, as the command alerts lists them. Default: the only one that fires.")
    private String prefix = "";

    /** A request on the alert, which is sought among those of a kind, or for null of any. */
    public ObjectNode request(ActionOptions action, @Nullable AlertKind kind) {
        ObjectNode request = action.request(run);
        List<JsonNode> found = new ArrayList<>();
        for (JsonNode alert : action.client().json("alerts", "run", run, "state", AlertState.FIRING)) {
            boolean ofKind = kind == null
                    || !prefix.isEmpty()
                    || alert.path("kind").asText().equals(kind.name());
            if (ofKind && alert.path("id").asText().startsWith(prefix)) {
                found.add(alert);
            }
        }
        if (found.isEmpty()) {
            throw new VnstreamException(
                    "no alert" + (!prefix.isEmpty() ? " " + prefix : kind != null ? " of the kind " + kind : "")
                            + " fires in a run named " + run);
        }
        if (found.size() > 1) {
            throw new UsageException("several alerts fire: choose one with --alert\n"
                    + ShiftText.alerts(found).stripTrailing());
        }
        return request.put("alert", found.get(0).path("id").asText());
    }
}
