package org.vnstream.app.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Console;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.columns.Texts;
import org.vnstream.producer.recording.TimeRange;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Option;

/** {@code --good-ranges}: the stretches of a run that are good, as the sink exports them in JSON or CSV. */
public final class GoodRanges {
    private static final List<String> COLUMNS = List.of("run", "start", "end", "quality");

    private static final List<String> QUALITIES = List.of("GOOD", "BAD", "NOT_JUDGED");

    @Option(
            names = "--good-ranges",
            paramLabel = "FILE",
            order = 1,
            description =
                    "Keep only the events in the good stretches of this export of quality flags, or of this summary.")
    private @Nullable Path file;

    private final Set<String> runs = new TreeSet<>();
    /** By their starts. None overlaps another. */
    private final NavigableMap<Instant, Instant> ends = new TreeMap<>();

    private long leftOut;
    private String lastRun = "";
    private @Nullable String otherRun;

    /** The events of the files that are kept. */
    public EventSource filter(EventSource source, InputFiles input) {
        if (file == null) {
            return source;
        }
        read(file);
        return new EventSource() {
            @Override
            public @Nullable Event next() {
                Event event = source.next();
                for (; event != null && !isGood(event); event = source.next()) {
                    leftOut++;
                }
                if (event != null && !event.getRun().equals(lastRun)) {
                    lastRun = event.getRun();
                    otherRun = runs.contains(lastRun) || input.isFileName(lastRun) ? otherRun : lastRun;
                }
                return event;
            }

            @Override
            public OptionalDouble progress() {
                return source.progress();
            }
        };
    }

    /** The gaps between the ranges are no loss of beam, so the check of the rate is off unless it has been set. */
    public RunSettings adapt(RunSettings settings) {
        List<Tolerance> given = Objects.requireNonNullElse(settings.getTolerances(), List.of());
        if (file != null && given.stream().noneMatch(one -> one.getCheck().equals("rate"))) {
            settings.setTolerances(Tolerances.override(given, List.of("rate=off")));
        }
        return settings;
    }

    /** Tells the user, afterwards, what was left out. */
    public void report(Console console) {
        leftOutNote().ifPresent(console::say);
        otherRunNote().ifPresent(console::warn);
    }

    /** The same sentences, after some other notes on the input. */
    public List<String> after(List<String> notes) {
        return Stream.of(notes.stream(), leftOutNote().stream(), otherRunNote().stream())
                .flatMap(part -> part)
                .toList();
    }

    private Optional<String> leftOutNote() {
        return Optional.ofNullable(file)
                .map(given -> leftOut + " events are left out, since they lie in no good range of the run "
                        + String.join(", ", runs) + ".");
    }

    private Optional<String> otherRunNote() {
        return Optional.ofNullable(otherRun)
                .map(other -> "the ranges in " + file + " are those of the run " + String.join(", ", runs)
                        + ", and the events are of the run " + Reasons.quote(other)
                        + ". Unless one is a replay of the other, the events that were kept are not known to be good.");
    }

    private boolean isGood(Event event) {
        if (event.getTime() == null) {
            throw new VnstreamException(
                    "--good-ranges needs each event's time, which event " + event.getNumber() + " lacks");
        }
        Map.Entry<Instant, Instant> range = ends.floorEntry(event.getTime());
        return range != null && event.getTime().isBefore(range.getValue());
    }

    private void read(Path path) {
        String text = SettingsFiles.text(path).strip();
        List<TimeRange> good = new ArrayList<>();
        List<TimeRange> others = new ArrayList<>();

        int row = 0;
        try {
            for (UnaryOperator<String> field : text.startsWith("{") ? jsonRows(text) : csvRows(text)) {
                row++;
                runs.add(field.apply("run"));
                TimeRange range = new TimeRange(time(field.apply("start")), time(field.apply("end")));
                String quality = field.apply("quality").toUpperCase(Locale.ROOT).replace(' ', '_');
                if (!QUALITIES.contains(quality)) {
                    throw new VnstreamException("the quality must be one of " + QUALITIES);
                }
                (quality.equals("GOOD") ? good : others).add(range);
            }
        } catch (IOException | UncheckedIOException | IllegalArgumentException | VnstreamException e) {
            throw new VnstreamException(path + (row > 0 ? ", range " + row : "") + ": " + e.getMessage(), e);
        }
        if (runs.size() > 1) {
            throw new VnstreamException(path + " has the runs " + String.join(", ", runs)
                    + ", and files are read as one: keep the rows of that one");
        }
        if (good.isEmpty()) {
            throw new VnstreamException(path + " has no good range, so no event would be kept");
        }
        good.sort(Comparator.comparing(TimeRange::from));
        for (TimeRange range : good) {
            Map.Entry<Instant, Instant> last = ends.lastEntry();
            ends.merge(
                    last != null && !last.getValue().isBefore(range.from()) ? last.getKey() : range.from(),
                    range.to(),
                    (a, b) -> a.isAfter(b) ? a : b);
        }
        for (TimeRange other : others) {
            Map.Entry<Instant, Instant> before = ends.lowerEntry(other.to());
            if (before != null && before.getValue().isAfter(other.from())) {
                throw new VnstreamException(path + ": the stretch from " + CollisionTimes.describe(other.from())
                        + " is not good, and overlaps one that is. Split the good one");
            }
        }
    }

    private static List<UnaryOperator<String>> jsonRows(String text) throws IOException {
        JsonNode json = new ObjectMapper().readTree(text);
        // A run's summary has them under its quality.
        return (json.has("quality") ? json.at("/quality/ranges") : json.path("ranges"))
                .valueStream()
                .<UnaryOperator<String>>map(range ->
                        name -> (name.equals("run") ? json : range).path(name).asText())
                .toList();
    }

    private static List<UnaryOperator<String>> csvRows(String text) throws IOException {
        return SmallTable.rows(text, COLUMNS).stream()
                .<UnaryOperator<String>>map(row -> row::get)
                .toList();
    }

    private static Instant time(String text) {
        try {
            return Texts.time(text);
        } catch (DateTimeException e) {
            throw new VnstreamException(
                    Reasons.quote(text) + " is not a time in ISO 8601, such as 2025-11-30T14:05:00Z", e);
        }
    }
}
