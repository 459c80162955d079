package org.vnstream.sink.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertLevel;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.monitor.quality.Stretch;
import org.vnstream.schemas.CollisionTimes;

/** What the text of a run says of its quality, before any flow. */
public final class VerdictText {
    /** A longer table would push the flow off the screen. The JSON has every row. */
    private static final int MOST_ROWS = 12;

    private VerdictText() {}

    /** The verdict, with the share of the events that can be used. */
    public static String verdict(RunQuality quality) {
        String share = Text.percent(quality.goodShare()) + " of the events lie in good stretches";
        return quality.verdict()
                + switch (quality.verdict()) {
                    case GOOD -> ": no stretch is bad, and " + share;
                    case PARTLY_GOOD -> ": " + share;
                    case BAD -> ": no stretch is good";
                    case NOT_JUDGED -> quality.ranges().isEmpty() ? "" : ": no window got a verdict";
                };
    }

    static void print(JudgedRun run, ResultTables.Printer out) {
        List<List<String>> stretches = merged(run.quality().ranges());
        if (stretches.size() > 1) {
            out.section(
                    "Stretches" + ifMany(stretches.size()),
                    List.of("from", "to", "quality"),
                    stretches.stream().limit(MOST_ROWS));
        }
        out.section(
                "Alerts" + ifMany(run.alerts().size()),
                List.of("from", "to", "check", "class", "level", "reason"),
                alertRows(run).stream().limit(MOST_ROWS));
    }

    /** The earliest first, each with its from, to, check, class, level and reason. */
    public static List<List<String>> alertRows(JudgedRun run) {
        return run.alerts().stream()
                .sorted(Comparator.comparing(Alert::getStart, Comparator.nullsLast(Comparator.naturalOrder())))
                .map(VerdictText::row)
                .toList();
    }

    /** The sentence that says which events the results hold, where that is not plain. */
    public static Optional<String> scope(JudgedRun run) {
        if (run.leadsWithGood() && run.quality().flaggedOut()) {
            return Optional.of(
                    "The results are of the windows that the checks found good, and so hold data that people have ruled out.");
        }
        if (run.leadsWithGood()) {
            long events = RunQuality.eventsOf(run.summary());
            long good = RunQuality.eventsOf(run.summary().getGood());
            return Optional.of("The results are of the " + good + " events in good windows. They leave out "
                    + (events - good) + " events that were bad, not judged or late.");
        }
        RunVerdict verdict = run.quality().verdict();
        return verdict == RunVerdict.BAD || verdict == RunVerdict.PARTLY_GOOD
                ? Optional.of("The results are of all events, and so hold bad data.")
                : Optional.empty();
    }

    /** Neighbours of one quality are one row, since the alerts give the reasons. */
    private static List<List<String>> merged(List<Stretch> ranges) {
        List<List<String>> rows = new ArrayList<>();
        for (Stretch range : ranges) {
            boolean continues = !rows.isEmpty()
                    && rows.get(rows.size() - 1).get(2).equals(range.quality().name());
            String from = continues ? rows.remove(rows.size() - 1).get(0) : CollisionTimes.brief(range.start());
            rows.add(List.of(
                    from, CollisionTimes.brief(range.end()), range.quality().name()));
        }
        return rows;
    }

    /** An alert that goes by the clock has no collision times. */
    private static List<String> row(Alert alert) {
        Instant from = alert.getBegan() != null ? alert.getBegan() : alert.getStart();
        return List.of(
                from == null ? "-" : CollisionTimes.brief(from),
                from == null ? "-" : alert.getEnded() == null ? "the end" : CollisionTimes.brief(alert.getEnded()),
                Objects.requireNonNullElse(alert.getCheck(), alert.getKind().name()),
                alert.getClass$(),
                Objects.requireNonNullElse(alert.getLevel(), AlertLevel.ALARM).name(),
                alert.getReason());
    }

    private static String ifMany(int rows) {
        return rows > MOST_ROWS ? " (the first " + MOST_ROWS + " of " + rows + "; --json gives all)" : "";
    }
}
