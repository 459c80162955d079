package org.vnstream.app.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.SinkClient;
import org.vnstream.sink.actions.ActionRequest;
import org.vnstream.sink.report.ShiftText;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Who acts and why, and through which sink. */
public final class ActionOptions {
    @Option(
            names = "--by",
            paramLabel = "NAME",
            order = 9,
            description = "Who does it, in up to " + ActionRequest.MAX_NAME + " characters. Default: the user's login.")
    private @Nullable String by;

    @Option(
            names = "--note",
            paramLabel = "TEXT",
            order = 9,
            description = "Why, in up to " + ActionRequest.MAX_NOTE + " characters. An action on a run needs it.")
    private @Nullable String note;

    @Option(names = "--json", order = 9, description = "Print the entry of the logbook as JSON.")
    private boolean json;

    @Option(
            names = "--http-action-token-file",
            paramLabel = "FILE",
            order = Groups.SINK,
            description =
                    "A file with the token for actions, if the sink has one. VNSTREAM_HTTP_ACTION_TOKEN does the same.")
    private @Nullable Path actionTokenFile;

    @Mixin
    private ClientOptions sink;

    public SinkClient client() {
        return sink.client(Tokens.toAct(actionTokenFile));
    }

    /** A request that says who and why, to which a command adds. */
    public ObjectNode request() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("by", by != null ? by : System.getProperty("user.name"))
                .put("note", note);
    }

    /** The same, on a run. */
    public ObjectNode request(String run) {
        if (note == null) {
            throw new UsageException("say why with --note, for the logbook");
        }
        return request().put("run", run);
    }

    /** Has the sink act, and prints and returns the entry of its logbook. */
    public JsonNode send(String action, ObjectNode request, Console console) {
        JsonNode entry = client().act(action, request);
        console.print(
                json ? entry.toString() : ShiftText.line(entry.path("what").asText()));
        return entry;
    }
}
