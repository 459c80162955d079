package org.vnstream.app.options;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.simulation.Fault;
import picocli.CommandLine.Option;

/** Faults to put into a simulation, each over a span of time into the run. */
public final class FaultOptions {
    private static final Pattern SECTOR = Pattern.compile("([^:@]+\\.\\.[^:@]+):([^:@]+)@(.+)");
    private static final Pattern SHIFT = Pattern.compile("(\\d):([^:@]+)@(.+)");

    @Option(
            names = "--weak-sector",
            paramLabel = "LO..HI:LOSS@FROM[..TO]",
            order = Groups.FAULTS,
            description =
                    "A sector in degrees loses a share of its particles, such as 100..120:0.3@40s..70s. Can be repeated.")
    private List<String> weakSectors = new ArrayList<>();

    @Option(
            names = "--flow-shift",
            paramLabel = "N:FACTOR@FROM[..TO]",
            order = Groups.FAULTS,
            description = "v_n is multiplied by a factor, such as 2:1.1@5m. Can be repeated.")
    private List<String> flowShifts = new ArrayList<>();

    @Option(
            names = "--pause",
            paramLabel = "FROM..TO",
            order = Groups.FAULTS,
            description = "No events come, such as 1m..90s. It silences a run with --speed 1x. Can be repeated.")
    private List<String> pauses = new ArrayList<>();

    @Option(
            names = "--dead-patch",
            paramLabel = "LO..HI[:CUT:...]@FROM[..TO]",
            order = Groups.FAULTS,
            description = "A --hole for a while, such as 0..360:eta=0.7..@5m or 0..360:charge=-@5m. Can be repeated.")
    private List<String> patches = new ArrayList<>();

    @Option(
            names = "--fault",
            paramLabel = "KIND=VALUE@FROM[..TO]",
            order = Groups.FAULTS,
            description =
                    "A share for track-loss, ageing (an hour), doubled-tracks, doubled-events, pile-up or central-trigger; a factor for pt-scale; cm for vertex-shift. Such as pile-up=0.05@2m. Can be repeated.")
    private List<String> changes = new ArrayList<>();

    public boolean isEmpty() {
        return weakSectors.isEmpty()
                && flowShifts.isEmpty()
                && pauses.isEmpty()
                && patches.isEmpty()
                && changes.isEmpty();
    }

    public List<CollisionClock.Pause> pauses() {
        return pauses.stream()
                .map(text -> Values.of("--pause", text, FaultOptions::pause))
                .sorted(Comparator.comparing(CollisionClock.Pause::from))
                .toList();
    }

    List<Fault> faults(CollisionClock clock, RequiredColumns required) {
        List<Fault> faults = new ArrayList<>();
        weakSectors.forEach(text -> faults.add(Values.of("--weak-sector", text, value -> weakSector(value, clock))));
        flowShifts.forEach(text -> faults.add(Values.of("--flow-shift", text, value -> flowShift(value, clock))));
        patches.forEach(text -> faults.add(Values.of("--dead-patch", text, value -> patch(value, clock, required))));
        changes.forEach(text -> faults.add(Values.of("--fault", text, value -> change(value, clock, required))));
        return faults;
    }

    /** Parses the value of {@code --weak-sector}. A sector such as 350..10 spans 0. */
    public static Fault weakSector(String text, CollisionClock clock) {
        Matcher match = SECTOR.matcher(text);
        if (!match.matches()) {
            throw Values.expected("degrees, a loss and a time, such as 100..120:0.3@40s..70s", text);
        }
        List<Double> sector = Values.sector(match.group(1));
        double loss = Values.number(match.group(2));
        if (loss < 0 || loss > 1) {
            throw Values.expected("a loss from 0 to 1", match.group(2));
        }
        List<Long> span = events(match.group(3), clock);
        return UsageException.whenInvalid(
                () -> new Fault.WeakSector(span.get(0), span.get(1), sector.get(0), sector.get(1), 1 - loss));
    }

    private static Fault patch(String text, CollisionClock clock, RequiredColumns required) {
        String[] parts = text.split("@", -1);
        if (parts.length != 2) {
            throw Values.expected("a hole and a time, such as 100..140:eta=0..0.4@5m", text);
        }
        List<Long> span = events(parts[1], clock);
        return UsageException.whenInvalid(
                () -> new Fault.Loss(span.get(0), span.get(1), RealismOptions.hole(parts[0], required)));
    }

    private static Fault change(String text, CollisionClock clock, RequiredColumns required) {
        String[] parts = text.split("[=@]", -1);
        Fault.Kind kind = Stream.of(Fault.Kind.values())
                .filter(one -> parts.length == 3 && one.word().equals(parts[0]))
                .findFirst()
                .orElseThrow(() -> Values.expected(
                        "a value such as pile-up=0.05@2m, with one of "
                                + Stream.of(Fault.Kind.values())
                                        .map(Fault.Kind::word)
                                        .toList(),
                        text));
        List<Long> span = events(parts[2], clock);
        double value = Values.number(parts[1]) / (kind == Fault.Kind.AGEING ? 3600 * clock.rateHz() : 1);
        required.add(kind == Fault.Kind.VERTEX_SHIFT, "--fault", RequiredColumns.Column.VERTEX_Z);
        return UsageException.whenInvalid(() -> new Fault.Change(span.get(0), span.get(1), kind, value));
    }

    private static Fault flowShift(String text, CollisionClock clock) {
        Matcher match = SHIFT.matcher(text);
        if (!match.matches()) {
            throw Values.expected("a harmonic, a factor and a time, such as 2:1.1@5m", text);
        }
        List<Long> span = events(match.group(3), clock);
        int n = Integer.parseInt(match.group(1));
        double factor = Values.number(match.group(2));
        return UsageException.whenInvalid(() -> new Fault.FlowShift(span.get(0), span.get(1), n, factor));
    }

    /** The first event of a span, and the first after it. A span with no end lasts for ever. */
    private static List<Long> events(String span, CollisionClock clock) {
        List<Long> ends = times(span).stream().map(clock::eventsBefore).toList();
        return span.contains("..") ? ends : List.of(ends.get(0), Long.MAX_VALUE);
    }

    private static CollisionClock.Pause pause(String text) {
        if (!text.contains("..")) {
            throw Values.expected("a start and an end, such as 1m..90s", text);
        }
        List<Duration> ends = times(text);
        return UsageException.whenInvalid(() -> new CollisionClock.Pause(ends.get(0), ends.get(1)));
    }

    private static List<Duration> times(String span) {
        List<Duration> ends = Values.range(span).stream().map(Values::duration).toList();
        if (ends.get(1).compareTo(ends.get(0)) < 0) {
            throw Values.expected("a span that ends after it starts", span);
        }
        return ends;
    }
}
