package org.vnstream.sink.actions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Change;
import org.vnstream.avro.Range;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.LogEntry;

/** Reads a change of conditions from an order, and puts one into words. */
public final class ChangeDrafts {
    /** The fields of a {@link Change} that an order may give as they are. */
    private static final List<String> PARTS = List.of("tolerances", "newBaseline", "masks", "unmask", "acceptance");

    private static final String TABLE = "acceptanceTable";

    public static final List<String> FIELDS =
            Stream.concat(Stream.of("run", "time", TABLE), PARTS.stream()).toList();

    /** A tolerance or an end of a range that is this large is none. */
    private static final double OPEN = 1e9;

    private ChangeDrafts() {}

    /** {@code tables} reads the text of an acceptance table. */
    public static Change read(Order order, Function<String, AcceptanceSpec> tables) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("run", order.text("run"))
                .put("id", "")
                .put("by", order.by())
                .put("note", order.note())
                .put("time", (order.has("time") ? order.time("time") : Instant.EPOCH).toString());
        PARTS.stream().filter(order::has).forEach(part -> json.set(part, order.value(part)));
        Change draft = RecordJson.fromJson(json, Change.class);
        requireKnown(json, RecordJson.toJson(draft));
        if (order.has(TABLE)) {
            if (draft.getAcceptance() != null) {
                throw Refusal.invalid("give acceptance or " + TABLE + ", not both");
            }
            draft.setAcceptance(tables.apply(order.text(TABLE)));
        }
        if (parts(draft).isEmpty()) {
            throw Refusal.invalid(
                    "the change changes nothing: give tolerances, a new baseline, a mask or an acceptance");
        }
        return draft;
    }

    /** A misspelt field must not be passed over: a mask without its range would be the whole detector. */
    private static void requireKnown(JsonNode given, JsonNode read) {
        for (Map.Entry<String, JsonNode> field : given.properties()) {
            if (!field.getValue().isNull() && !read.has(field.getKey())) {
                throw Refusal.invalid("the field " + field.getKey() + " is unknown");
            }
            requireKnown(field.getValue(), read.path(field.getKey()));
        }
        for (int i = 0; given.isArray() && i < given.size(); i++) {
            requireKnown(given.get(i), read.path(i));
        }
    }

    /** The entry of a change that has been sent. */
    public static LogEntry done(Order order, String verb, Change sent) {
        LogEntry entry = order.done(verb + " from " + sent.getTime() + " on: " + String.join("; ", parts(sent)) + ".");
        entry.details().put("change", sent.getId()).put("from", sent.getTime().toString());
        return entry;
    }

    private static List<String> parts(Change change) {
        List<String> parts = new ArrayList<>();
        change.getTolerances()
                .forEach(one -> parts.add("tolerances of " + one.getCheck() + " "
                        + Stream.of(one.getWarning(), one.getAlarm(), one.getDrift())
                                .map(value -> number(value, "off"))
                                .collect(Collectors.joining(", "))));
        if (change.getNewBaseline()) {
            parts.add("a new baseline");
        }
        if (change.getAcceptance() != null) {
            parts.add("a new acceptance");
        }
        if (change.getUnmask()) {
            parts.add("earlier masks end");
        }
        change.getMasks()
                .forEach(area -> parts.add("a mask" + range("phi", area.getPhi()) + range("eta", area.getEta())));
        return parts;
    }

    private static String range(String name, @Nullable Range range) {
        return range == null ? "" : " " + name + "=" + number(range.getLow(), "") + ".." + number(range.getHigh(), "");
    }

    private static String number(double value, String open) {
        return Math.abs(value) >= OPEN ? open : Float.toString((float) value).replaceFirst("\\.0$", "");
    }
}
