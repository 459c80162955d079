package org.vnstream.sink.results;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.sink.report.CsvRows;

/**
 * One number of a run: a row of {@code results.csv}.
 *
 * @param sample "all" for every event, or "good" for those in good windows
 * @param quantity its path in the JSON, without the harmonic: "cumulant2", "byPt" or "defined.c22"
 * @param axis what its bin is of, such as "pt". Empty if it is not in a bin
 * @param note why it has no value. Empty if it has one
 */
public record ResultRow(
        String run,
        String sample,
        String className,
        @Nullable Double classLow,
        @Nullable Double classHigh,
        String quantity,
        @Nullable Integer n,
        String axis,
        @Nullable Double low,
        @Nullable Double high,
        @Nullable Double value,
        @Nullable Double error,
        String note) {
    /** The header of {@code results.csv}. */
    public static final List<String> COLUMNS = List.of(
            "run",
            "sample",
            "class",
            "class_low",
            "class_high",
            "quantity",
            "n",
            "axis",
            "low",
            "high",
            "value",
            "error",
            "note");

    List<String> cells() {
        return Stream.of(run, sample, className, classLow, classHigh, quantity, n, axis, low, high, value, error, note)
                .map(ResultRow::cell)
                .toList();
    }

    /** A number has all its digits, so that it is read back as the same one. */
    static String cell(@Nullable Object content) {
        if (content instanceof Double number) {
            return number.isNaN()
                    ? ""
                    : number == Math.rint(number) && Math.abs(number) < 1e15
                            ? Long.toString(number.longValue())
                            : number.toString();
        }
        return content == null ? "" : CsvRows.inert(content.toString());
    }
}
