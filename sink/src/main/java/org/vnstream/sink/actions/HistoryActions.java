package org.vnstream.sink.actions;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.sink.history.LogEntry;
import org.vnstream.sink.history.Logbook;

/** Overruling the quality of a stretch, and deleting a run. Both take effect when their entry is written to the logbook. */
public final class HistoryActions {
    private static final List<String> QUALITIES = Stream.concat(
                    Stream.of(Quality.values()).map(Quality::name), Stream.of(Logbook.AS_CHECKED))
            .toList();

    /** A run that is said to be running, and has had no result for so long, has lost its processor. */
    private static final Duration ABANDONED = Duration.ofMinutes(5);

    private HistoryActions() {}

    /** {@code canClose} tells whether this sink could close a run. */
    public static List<ShiftAction> of(Predicate<Summary> canClose) {
        return List.of(
                new ShiftAction(Logbook.FLAG, List.of("run", "start", "end", "quality"), HistoryActions::flag),
                new ShiftAction(Logbook.DELETE, List.of("run", "confirm"), request -> delete(request, canClose)));
    }

    /** A flag ends where the run now does, since nobody can vouch for what is still to come. */
    private static LogEntry flag(ActionRequest request) {
        String quality = request.text("quality").toUpperCase(Locale.ROOT).replace('-', '_');
        if (!QUALITIES.contains(quality)) {
            throw Refusal.invalid("quality must be one of " + String.join(", ", QUALITIES));
        }
        Summary run = request.run();
        if (run.getStart() == null || run.getEnd() == null) {
            throw Refusal.untimely("the run " + run.getRun() + " has no window to flag");
        }
        Instant start =
                Collections.max(List.of(run.getStart(), request.has("start") ? request.time("start") : Instant.MIN));
        Instant end = Collections.min(List.of(run.getEnd(), request.has("end") ? request.time("end") : Instant.MAX));
        if (!start.isBefore(end)) {
            throw Refusal.invalid("the stretch must start before it ends, and meet the run, which lasts from "
                    + CollisionTimes.describe(run.getStart()) + " to " + CollisionTimes.describe(run.getEnd()));
        }
        String verb = quality.equals(Logbook.AS_CHECKED)
                ? "Left to the checks"
                : "Flagged as " + quality.toLowerCase(Locale.ROOT).replace('_', ' ');
        LogEntry entry = request.done(
                verb + " from " + CollisionTimes.describe(start) + " to " + CollisionTimes.describe(end) + ".");
        entry.details()
                .put("start", start.toString())
                .put("end", end.toString())
                .put("quality", quality);
        return entry;
    }

    private static LogEntry delete(ActionRequest request, Predicate<Summary> canClose) {
        Summary run = request.run();
        if (!request.has("confirm") || !request.text("confirm").equals(run.getRun())) {
            throw Refusal.invalid("deleting cannot be undone: confirm it by giving the run's name again");
        }
        boolean live = run.getActivity() != null
                && run.getActivity().getPublished().isAfter(Instant.now().minus(ABANDONED));
        if (run.getState() == RunState.RUNNING && live) {
            throw Refusal.untimely("the run " + run.getRun() + " is running: stop its producer first");
        }
        if (run.getState() != RunState.RUNNING && RunQuality.mayGoOn(run) && canClose.test(run)) {
            throw Refusal.untimely("the run " + run.getRun() + " is open, and would come back: close it first");
        }
        return request.done(
                "Deleted the run, with its " + run.getEvents().getFitted() + " fitted events, from the history.");
    }
}
