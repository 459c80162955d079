package org.vnstream.monitor.quality;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of collision time with one quality.
 *
 * @param by who overruled the checks, or null if nobody has
 */
public record Stretch(
        Instant start,
        Instant end,
        Quality quality,
        String reason,
        @Nullable String by) {
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("start", start.toString())
                .put("end", end.toString())
                .put("quality", quality.name())
                .put("reason", reason);
        return by == null ? json : json.put("by", by);
    }
}
