package org.vnstream.sink.quality;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.schemas.Defaults;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.LogEntry;

/** Divides a run into stretches. The windows' verdicts come first, alerts lie over them, and people's flags over all. */
public final class RunQuality {
    /** The quality of a flag that takes earlier flags back. */
    public static final String AS_CHECKED = "CHECKS";

    private static final Mark UNJUDGED = new Mark(Quality.NOT_JUDGED, "The checks gave no verdict.", null);
    private static final Mark PASSED = new Mark(Quality.GOOD, "Every check passed.", null);
    private static final Mark FAILED = new Mark(Quality.BAD, "A check failed.", null);

    private record Mark(
            Quality quality, String reason, @Nullable String by) {}

    /** Each mark holds from its time, in ms, to the next. */
    private final NavigableMap<Long, Mark> marks = new TreeMap<>(Map.of(Long.MIN_VALUE, UNJUDGED));

    private RunQuality() {}

    /** The stretches of a run, in order and without gaps. {@code run} is its summary of all classes. */
    public static List<Stretch> of(History history, Summary run) {
        if (run.getStart() == null || run.getEnd() == null) {
            return List.of();
        }
        RunSettings settings = Objects.requireNonNullElseGet(run.getSettings(), Defaults::settings);
        RunQuality quality = new RunQuality();
        quality.addVerdicts(history.verdicts(run.getRun()), settings.getCheckMinEvents());
        quality.addAlerts(history.alerts(run.getRun(), null, null, Long.MAX_VALUE), settings.getWindowMs());
        quality.addFlags(history.logbook().flags(run.getRun()));
        return quality.between(run.getStart().toEpochMilli(), run.getEnd().toEpochMilli());
    }

    /** A window that is too small to judge shares the verdict of the one that completes its pool. */
    private void addVerdicts(List<History.JudgedWindow> windows, int minEvents) {
        List<History.JudgedWindow> pool = new ArrayList<>();
        long events = 0;
        for (History.JudgedWindow window : windows) {
            pool.add(window);
            events += window.events();
            if (window.verdict() != Verdict.NOT_JUDGED) {
                pool.forEach(
                        one -> paint(one.startMs(), one.endMs(), window.verdict() == Verdict.GOOD ? PASSED : FAILED));
            }
            if (window.verdict() != Verdict.NOT_JUDGED || events >= minEvents) {
                pool.clear();
                events = 0;
            }
        }
    }

    /** Where alerts overlap, the one that fired first gives the reason. */
    private void addAlerts(List<Alert> alerts, long windowMs) {
        alerts.stream()
                .filter(alert -> alert.getBegan() != null || alert.getStart() != null)
                .sorted(Comparator.comparing(Alert::getSince).reversed())
                .forEach(alert -> {
                    long from = Objects.requireNonNullElse(alert.getBegan(), alert.getStart())
                            .toEpochMilli();
                    // Of a resolved alert of format version 1, only the window that raised it is known.
                    boolean held = alert.getBegan() != null || alert.getState() == AlertState.FIRING;
                    long to = alert.getEnded() != null
                            ? alert.getEnded().toEpochMilli()
                            : held ? Long.MAX_VALUE : from + windowMs;
                    paint(from, to, new Mark(Quality.BAD, alert.getReason(), null));
                });
    }

    private void addFlags(List<LogEntry> flags) {
        NavigableMap<Long, Mark> checked = new TreeMap<>(marks);
        for (LogEntry flag : flags) {
            long from = flag.timeOf("start").toEpochMilli();
            long to = flag.timeOf("end").toEpochMilli();
            String quality = flag.details().path("quality").asText();
            if (quality.equals(AS_CHECKED)) {
                paint(from, to, checked.floorEntry(from).getValue());
                marks.putAll(checked.subMap(from, to));
            } else {
                paint(from, to, new Mark(Quality.valueOf(quality), flag.note(), flag.by()));
            }
        }
    }

    private void paint(long from, long to, Mark mark) {
        if (from < to) {
            marks.put(to, marks.floorEntry(to).getValue());
            marks.subMap(from, to).clear();
            marks.put(from, mark);
        }
    }

    private List<Stretch> between(long start, long end) {
        List<Stretch> stretches = new ArrayList<>();
        for (long from = start; from < end; ) {
            Mark mark = marks.floorEntry(from).getValue();
            long to = end;
            for (Map.Entry<Long, Mark> next : marks.subMap(from, end).entrySet()) {
                if (!next.getValue().equals(mark)) {
                    to = next.getKey();
                    break;
                }
            }
            stretches.add(new Stretch(
                    Instant.ofEpochMilli(from), Instant.ofEpochMilli(to), mark.quality, mark.reason, mark.by));
            from = to;
        }
        return stretches;
    }
}
