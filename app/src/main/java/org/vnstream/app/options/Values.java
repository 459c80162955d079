package org.vnstream.app.options;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.FlowValue;
import picocli.CommandLine.TypeConversionException;

/** Parses the values of options. Each failure says what was expected. */
public final class Values {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?)\\s*(ms|s|m|min|h|d)");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Map<String, Long> UNIT_MS =
            Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

    private Values() {}

    /** A number and a unit, such as 500ms, 10s, 5m, 1.5h or 7d. */
    public static Duration duration(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher match = DURATION.matcher(text.strip());
        if (!match.matches()) {
            throw expected("a duration with its unit, such as 500ms, 10s, 5m, 2h or 7d", text);
        }
        return Duration.ofMillis(
                Math.round(Double.parseDouble(match.group(1)) * Objects.requireNonNull(UNIT_MS.get(match.group(2)))));
    }

    /** A finite number. Java's own parser would also take "NaN" and "1d". */
    public static double number(String text) {
        if (!NUMBER.matcher(text.strip()).matches() || Double.isInfinite(Double.parseDouble(text))) {
            throw expected("a number", text);
        }
        return Double.parseDouble(text);
    }

    static List<Double> numbers(String text) {
        return Stream.of(text.split(",", -1)).map(Values::number).toList();
    }

    /** A list such as 2=0.08,3=0.03, in ascending order of n. */
    static List<FlowValue> flow(String text) {
        Map<Integer, FlowValue> values = new TreeMap<>();
        for (String item : text.split(",", -1)) {
            String[] sides = item.strip().split("=", -1);
            if (sides.length != 2 || !sides[0].matches("\\d")) {
                throw expected("harmonics and their v_n, such as 2=0.08,3=0.03", text);
            }
            int n = Integer.parseInt(sides[0]);
            if (values.put(n, new FlowValue(n, number(sides[1]))) != null) {
                throw expected("each harmonic once", text);
            }
        }
        return List.copyOf(values.values());
    }

    /** Ascending edges, or "none". */
    static List<Double> edges(String option, String text) {
        return text.equals("none") ? List.of() : of(option, text, Values::numbers);
    }

    static int pid(String text) {
        if (!text.strip().matches("[+-]?\\d{1,10}") || Math.abs(Long.parseLong(text.strip())) > Integer.MAX_VALUE) {
            throw expected("a PDG code, such as 2212 or -211", text);
        }
        return Integer.parseInt(text.strip());
    }

    /** A range of degrees, as its two ends in radians. One such as 350..10 spans 0. */
    static List<Double> sector(String text) {
        List<Double> degrees = range(text).stream().map(Values::number).toList();
        return List.of(
                Math.toRadians(degrees.get(0)),
                Math.toRadians(degrees.get(1) + (degrees.get(1) < degrees.get(0) ? 360 : 0)));
    }

    /** The two ends of LO..HI. A single value is both. */
    static List<String> range(String text) {
        String[] ends = text.split("\\.\\.", -1);
        if (ends.length > 2) {
            throw expected("a value or a range LO..HI", text);
        }
        return List.of(ends[0], ends[ends.length - 1]);
    }

    static int port(String option, int port) {
        if (port < 0 || port > 65535) {
            throw new UsageException(option + " must be from 0 to 65535, not " + port);
        }
        return port;
    }

    /** Parses an option that picocli holds as text, and names it if that fails. */
    public static <T> T of(String option, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (TypeConversionException e) {
            throw new UsageException("invalid value for " + option + ": " + e.getMessage());
        }
    }

    /** The values of an option that can be repeated, or null for "none". */
    static <T> @Nullable List<T> each(String option, List<String> texts, Function<String, T> parser) {
        return texts.equals(List.of("none"))
                ? null
                : texts.stream().map(text -> of(option, text, parser)).toList();
    }

    static TypeConversionException expected(String what, String text) {
        return new TypeConversionException("expected " + what + ", not '" + text + "'");
    }

    /** An option's collision time in ISO 8601, or null if it is not given. */
    public static @Nullable String timeText(String option, @Nullable String text) {
        return text == null ? null : of(option, text, Values::time).toString();
    }

    /** A collision time: a date, or a duration since 0. */
    public static Instant time(String text) {
        try {
            return text.contains("T") ? Instant.parse(text) : Instant.EPOCH.plus(duration(text));
        } catch (DateTimeException e) {
            throw expected("a date such as 2026-03-01T12:00:00Z", text);
        }
    }
}
