package org.vnstream.sink.actions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Summary;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.report.Times;

/** What somebody has asked for. A field that is unknown, missing or of the wrong form is refused by its name. */
public final class ActionRequest {
    /** In characters. */
    public static final int MAX_NAME = 80;

    public static final int MAX_NOTE = 500;

    /** What could act on a terminal, break a line, or turn the text around it. */
    private static final Pattern NOT_TEXT =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");

    private final ShiftAction action;
    private final JsonNode body;
    private final History history;
    private final String by;
    private final String note;
    private final Instant deadline;

    ActionRequest(ShiftAction action, JsonNode body, History history, Instant deadline) {
        this.deadline = deadline;
        this.action = action;
        this.body = body;
        this.history = history;
        if (!body.isObject()) {
            throw Refusal.invalid("the body must be a JSON object");
        }
        List<String> known =
                Stream.concat(Stream.of("by", "note"), action.fields().stream()).toList();
        body.fieldNames().forEachRemaining(name -> {
            if (!known.contains(name)) {
                throw Refusal.invalid(
                        "the field " + name + " is unknown; " + action.name() + " takes " + String.join(", ", known));
            }
        });
        by = line("by", "the name", MAX_NAME);
        note = isOnRun() || has("note") ? line("note", "the note", MAX_NOTE) : "";
    }

    private boolean isOnRun() {
        return action.fields().contains("run");
    }

    private String line(String field, String meaning, int most) {
        String text = has(field) ? text(field).strip() : "";
        int length = text.codePointCount(0, text.length());
        if (length == 0 || length > most) {
            throw Refusal.invalid(
                    "%s (\"%s\") must have 1 to %d characters, and has %d".formatted(meaning, field, most, length));
        }
        if (NOT_TEXT.matcher(text).find()) {
            throw Refusal.invalid("%s (\"%s\") must be one line, without control characters".formatted(meaning, field));
        }
        return text;
    }

    /** Refuses the request if whoever gave it has stopped waiting, and so believes that it was not done. */
    public void requireInTime() {
        if (Instant.now().isAfter(deadline)) {
            throw new Refusal(
                    Refusal.Ground.UNAVAILABLE, "the sink came to it too late, and has done nothing: try again");
        }
    }

    public String by() {
        return by;
    }

    public String note() {
        return note;
    }

    public boolean has(String field) {
        return body.hasNonNull(field);
    }

    public JsonNode value(String field) {
        if (!has(field)) {
            throw Refusal.invalid("the field " + field + " is missing");
        }
        return body.get(field);
    }

    public String text(String field) {
        if (!value(field).isTextual()) {
            throw Refusal.invalid("the field " + field + " must be a text");
        }
        return value(field).asText();
    }

    /** ISO 8601, or milliseconds since 1970. */
    public Instant time(String field) {
        return Times.parseMs(value(field).asText())
                .map(Instant::ofEpochMilli)
                .orElseThrow(() -> Refusal.invalid(field + " must be " + Times.FORMS));
    }

    /** The summary of all classes of the run that it names. */
    public Summary run() {
        return run(history, text("run"));
    }

    public static Summary run(History history, String name) {
        return history.run(name, History.ALL)
                .orElseThrow(() -> new Refusal(Refusal.Ground.UNKNOWN, "there is no run named " + name));
    }

    /** The alert that it names, which must be firing. */
    public Alert alert() {
        return firing(history, text("run"), text("alert"));
    }

    public static Alert firing(History history, String run, String id) {
        Alert alert = history.alert(run, id)
                .orElseThrow(() -> new Refusal(Refusal.Ground.UNKNOWN, "the run " + run + " has no alert " + id));
        if (alert.getState() != AlertState.FIRING) {
            throw Refusal.untimely("the alert " + alert.getId() + " is over");
        }
        return alert;
    }

    /** Its entry for the logbook, to whose details the action may add. */
    public LogEntry done(String what) {
        ObjectNode details = JsonNodeFactory.instance.objectNode();
        if (has("alert")) {
            details.put("alert", text("alert"));
        }
        return new LogEntry(
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                isOnRun() ? text("run") : null,
                action.name(),
                by,
                note,
                what,
                details);
    }
}
