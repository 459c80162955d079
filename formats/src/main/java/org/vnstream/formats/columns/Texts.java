package org.vnstream.formats.columns;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.vnstream.schemas.expression.Expression;

/** What a text stands for where a number or a time is due. */
public final class Texts {
    /** A class of centrality, such as 0-5%, with its edges as groups. */
    public static final Pattern CLASS =
            Pattern.compile("(\\d[\\d.,]*+)\\s*%?\\s*(?:-|\u2013|to)\\s*(\\d[\\d.,]*+)\\s*%?");

    private static final DateTimeFormatter ISO_TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .parseLenient()
            .optionalStart()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Texts() {}

    /**
     * A time in ISO 8601, also with a blank for its T. It is in UTC unless it has an offset.
     *
     * @throws DateTimeException if it is none
     */
    public static Instant time(String text) {
        String iso = text.replaceFirst("(?<=\\d) (?=\\d)", "T")
                .replaceFirst(" ?UTC$", "Z")
                .replaceFirst(" (?=[-+]\\d)", "");
        return ISO_TIME.parse(iso.replace(',', '.'), Instant::from);
    }

    /**
     * The number of a text in a binary file. An empty one is NaN.
     *
     * @throws IllegalArgumentException if it has none
     */
    public static double number(String text, Records.Reading reading) {
        if (text.isEmpty()) {
            return Double.NaN;
        }
        try {
            return switch (reading) {
                case CODE -> Expression.Text.code(text);
                case HINT -> Double.NaN;
                case TIME -> (double) time(text).toEpochMilli();
                case PERCENT -> {
                    Matcher range = CLASS.matcher(text);
                    yield range.matches()
                            ? (Double.parseDouble(range.group(1)) + Double.parseDouble(range.group(2))) / 2
                            : Double.parseDouble(text.replaceFirst("%$", ""));
                }
                case FAST, EXACT -> Double.parseDouble(text);
            };
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
