package org.vnstream.sink.actions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Range;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.report.ChangeText;

/** Reads a change of conditions from a request. */
public final class ChangeDrafts {
    /** The fields of a {@link Change} that a request may give as they are. */
    private static final List<String> PARTS =
            List.of("tolerances", "newBaseline", "baselineChecks", "masks", "unmask", "acceptance");

    private static final String TABLE = "acceptanceTable";

    public static final List<String> FIELDS =
            Stream.concat(Stream.of("run", "time", TABLE), PARTS.stream()).toList();

    private ChangeDrafts() {}

    /** {@code tables} reads the text of an acceptance table. */
    public static Change read(ActionRequest request, Function<String, AcceptanceSpec> tables) {
        ObjectNode json = RecordJson.toJson(blank(request));
        PARTS.stream().filter(request::has).forEach(part -> json.set(part, request.value(part)));
        Change draft = RecordJson.fromJson(json, Change.class);
        requireKnown(json, RecordJson.toJson(draft));
        if (request.has(TABLE)) {
            if (draft.getAcceptance() != null) {
                throw Refusal.invalid("give acceptance or " + TABLE + ", not both");
            }
            draft.setAcceptance(tables.apply(request.text(TABLE)));
        }
        if (draft.getBaselineChecks() != null
                && (!draft.getNewBaseline() || draft.getBaselineChecks().isEmpty())) {
            throw Refusal.invalid("baselineChecks needs newBaseline, and at least one name");
        }
        draft.getTolerances().forEach(Watches::requireOrdered);
        draft.getMasks().forEach(ChangeDrafts::requireLikelyMeant);
        if (ChangeText.describe(draft).isEmpty()) {
            throw Refusal.invalid(
                    "the change changes nothing: give tolerances, a new baseline, a mask or an acceptance");
        }
        return draft;
    }

    /** A range such as 350..10 runs through 0°. One that then covers over half of the circle was more likely typed backwards. */
    private static void requireLikelyMeant(Area mask) {
        Range phi = mask.getPhi();
        double degrees = phi == null ? 0 : phi.getHigh() - phi.getLow();
        if (phi != null && phi.getHigh() > 360 && degrees > 180 && degrees < 360) {
            throw Refusal.invalid(Deviation.say(
                    "the mask from %.0f° to %.0f° runs through 0°, and would cover %.0f° of the detector. For the area between them, give the smaller angle first. To mask that much, give two masks that meet at 0°",
                    phi.getLow(), phi.getHigh() - 360, degrees));
        }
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

    /** A draft that changes nothing yet, from the earliest time that the request wants. */
    public static Change blank(ActionRequest request) {
        Instant time = request.has("time") ? request.time("time") : Instant.EPOCH;
        Summary run = request.run();
        if (request.has("time")
                && run.getEnd() != null
                && run.getSettings() != null
                && time.isBefore(run.getEnd().minusMillis(run.getSettings().getWindowMs()))) {
            throw Refusal.invalid("the time " + CollisionTimes.describe(time) + " has passed, since the run is at "
                    + CollisionTimes.describe(run.getEnd())
                    + ". Leave it out to act as soon as possible, and flag the stretch that is over");
        }
        return new Change(
                request.text("run"), "", time, request.by(), request.note(), List.of(), false, null, List.of(), false);
    }

    /** The entry that takes back the one of a change which will never hold. */
    public static LogEntry notApplied(Change change, String cause) {
        String what = "Not applied: " + ChangeText.describe(change) + ", from "
                + CollisionTimes.describe(change.getTime()) + ". The cause: " + cause + ".";
        return new LogEntry(
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                change.getRun(),
                "not-applied",
                "vnstream",
                "",
                what,
                JsonNodeFactory.instance.objectNode().put("dropped", change.getId()));
    }

    /** The entry of a change that has been sent. {@code what} follows the time from which it holds. */
    public static LogEntry done(ActionRequest request, String verb, Change sent, String what) {
        LogEntry entry = request.done(verb + " from " + CollisionTimes.describe(sent.getTime()) + ": " + what);
        entry.details().put("change", sent.getId()).put("from", sent.getTime().toString());
        return entry;
    }
}
