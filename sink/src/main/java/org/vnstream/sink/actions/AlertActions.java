package org.vnstream.sink.actions;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.vnstream.avro.Alert;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.sink.delivery.AlertDelivery;
import org.vnstream.sink.delivery.TestAlert;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.Logbook;

/** Acknowledging and silencing an alert, taking that back, and testing the way that alerts go. */
public final class AlertActions {
    private static final Duration USUAL = Duration.ofHours(1);
    private static final Duration LONGEST = Duration.ofDays(30);

    private AlertActions() {}

    public static List<ShiftAction> of(Logbook logbook, AlertDelivery delivery) {
        List<String> fields = List.of("run", "alert", "until");
        return List.of(
                new ShiftAction(Logbook.ACKNOWLEDGE, fields, request -> acknowledge(request, "Acknowledged")),
                new ShiftAction(Logbook.SILENCE, fields, request -> acknowledge(request, "Silenced")),
                new ShiftAction(Logbook.WITHDRAW, List.of("run", "alert"), request -> withdraw(request, logbook)),
                new ShiftAction(
                        "test-alert",
                        List.of(),
                        () -> delivery.hasReceivers()
                                ? Optional.empty()
                                : Optional.of("it has no --alertmanager and no --webhook"),
                        request -> test(request, delivery)));
    }

    private static LogEntry acknowledge(ActionRequest request, String verb) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Instant until = request.has("until") ? request.time("until") : now.plus(USUAL);
        if (!until.isAfter(Instant.now()) || until.isAfter(now.plus(LONGEST).plusSeconds(60))) {
            throw Refusal.invalid("the end time must lie in the next " + LONGEST.toDays() + " days, and is " + until);
        }
        LogEntry entry = request.done(verb + " until " + CollisionTimes.describe(until.truncatedTo(ChronoUnit.SECONDS))
                + ": " + request.alert().getReason());
        entry.details().put("until", until.toString());
        return entry;
    }

    private static LogEntry withdraw(ActionRequest request, Logbook logbook) {
        Alert alert = request.alert();
        if (logbook.acknowledgement(alert).isEmpty()) {
            throw Refusal.untimely("the alert " + alert.getId() + " is neither acknowledged nor silenced");
        }
        return request.done("No longer acknowledged: " + alert.getReason());
    }

    private static LogEntry test(ActionRequest request, AlertDelivery delivery) {
        List<TestAlert.Outcome> outcomes =
                delivery.test(("This is a test by " + request.by() + ", and no fault. " + request.note()).strip());
        LogEntry entry = request.done(outcomes.stream()
                .map(outcome -> outcome.receiver() + ": " + (outcome.delivered() ? "delivered" : "FAILED") + " ("
                        + outcome.answer() + ")")
                .collect(Collectors.joining("; ", "Test alert to ", ".")));
        ArrayNode list = entry.details().putArray("outcomes");
        outcomes.forEach(outcome -> list.addObject()
                .put("receiver", outcome.receiver())
                .put("delivered", outcome.delivered())
                .put("answer", outcome.answer()));
        return entry;
    }
}
