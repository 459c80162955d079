package org.vnstream.sink.history;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One action of a person.
 *
 * @param run null for an action on no run
 * @param what what was done, as a sentence
 * @param details what the action adds to its JSON, such as the alert's id
 */
public record LogEntry(
        Instant time, @Nullable String run, String action, String by, String note, String what, ObjectNode details) {
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("time", time.toString());
        if (run != null) {
            json.put("run", run);
        }
        return json.put("action", action)
                .put("by", by)
                .put("note", note)
                .put("what", what)
                .setAll(details);
    }

    /** Whether it is of a change of conditions, which is stored together with that change. */
    public boolean isOfChange() {
        return details.has("change");
    }

    /** A copy that says why its change has yet to reach Kafka. It is the answer to the request, and is not stored. */
    public LogEntry waiting(String why) {
        return new LogEntry(
                time,
                run,
                action,
                by,
                note,
                what + " " + why,
                details.deepCopy().put("waiting", true));
    }

    /** A time among its details. */
    public Instant timeOf(String detail) {
        return Instant.parse(details.path(detail).asText());
    }
}
