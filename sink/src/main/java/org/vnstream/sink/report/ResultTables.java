package org.vnstream.sink.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.avro.Axis;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;

/** A run's named results as tables of text: under each heading the values, the values by class, and then the series. */
final class ResultTables {
    /** Takes a table. One without rows is to be left out. */
    interface Printer {
        void section(String title, List<String> header, Stream<List<String>> rows);
    }

    private ResultTables() {}

    static void print(Summary all, List<Summary> classes, Printer out) {
        List<Result> known = known(all);
        // A class can have an upper limit where the whole run has none.
        List<String> titles = Stream.concat(Stream.of(all), classes.stream())
                .flatMap(one -> known(one).stream())
                .map(Result::getTitle)
                .distinct()
                .toList();
        for (String title : titles) {
            printByHarmonic(title, all, classes, out);
            out.section(title, List.of("quantity", "value"), singleRows(title, all));
            out.section(
                    title + ", by class",
                    List.of("class", "quantity", "value"),
                    classes.stream()
                            .flatMap(one -> singleRows(title, one)
                                    .map(cells -> row(Stream.of(one.getClass$()), cells.stream()))));
            grouped(under(title, 1, known), result -> result.getAxes().get(0))
                    .forEach((axis, series) -> printSeries(title, axis, series, out));
            out.section(
                    title,
                    List.of("map", "bins", "least", "most"),
                    under(title, 2, known).stream().map(ResultTables::mapRow));
        }
        out.section(
                "Missing values",
                List.of("class", "value", "reason"),
                Stream.concat(Stream.of(all), classes.stream()).flatMap(ResultTables::missingRows));
    }

    private static void printByHarmonic(String title, Summary all, List<Summary> classes, Printer out) {
        List<String> labels = Stream.concat(Stream.of(all), classes.stream())
                .flatMap(one -> ofHarmonics(title, one).stream())
                .map(Result::getLabel)
                .distinct()
                .toList();
        out.section(title, row(Stream.of(""), labels.stream()), valueRows(ofHarmonics(title, all), labels));
        out.section(
                title + ", by class",
                row(Stream.of("class", ""), labels.stream()),
                classes.stream()
                        .flatMap(one -> valueRows(ofHarmonics(title, one), labels)
                                .map(cells -> row(Stream.of(one.getClass$()), cells.stream()))));
    }

    private static List<Result> ofHarmonics(String title, Summary summary) {
        return under(title, 0, known(summary)).stream()
                .filter(one -> one.getN() != null)
                .toList();
    }

    /** A row for each value that belongs to no harmonic. */
    private static Stream<List<String>> singleRows(String title, Summary summary) {
        return under(title, 0, known(summary)).stream()
                .filter(one -> one.getN() == null)
                .map(one -> List.of(one.getLabel(), cell(one, 0)));
    }

    /** A row for each harmonic. */
    private static Stream<List<String>> valueRows(List<Result> values, List<String> labels) {
        return grouped(values, result -> "n = " + result.getN()).entrySet().stream()
                .map(line -> row(
                        Stream.of(line.getKey()),
                        labels.stream()
                                .map(label -> line.getValue().stream()
                                        .filter(result -> result.getLabel().equals(label))
                                        .findFirst()
                                        .map(result -> cell(result, 0))
                                        .orElse("-"))));
    }

    private static void printSeries(String title, Axis axis, List<Result> series, Printer out) {
        List<Double> edges = axis.getEdges();
        out.section(
                title,
                row(Stream.of(axis.getTitle()), series.stream().map(ResultTables::name)),
                IntStream.range(0, edges.size() - 1)
                        .mapToObj(i -> row(
                                Stream.of(edges.get(i) + " to " + edges.get(i + 1)),
                                series.stream().map(result -> cell(result, i)))));
    }

    /** A map is for the dashboard and JSON to draw. */
    private static List<String> mapRow(Result map) {
        List<Double> sorted =
                map.getValues().stream().filter(Objects::nonNull).sorted().toList();
        return List.of(
                name(map),
                map.getAxes().stream()
                        .map(axis -> (axis.getEdges().size() - 1) + " in " + axis.getTitle())
                        .collect(Collectors.joining(", ")),
                Text.number(sorted.isEmpty() ? null : sorted.get(0)),
                Text.number(sorted.isEmpty() ? null : sorted.get(sorted.size() - 1)));
    }

    private static Stream<List<String>> missingRows(Summary summary) {
        List<Result> missing =
                results(summary).filter(result -> result.getAbsent() != null).toList();
        return grouped(missing, Result::getAbsent).entrySet().stream()
                .map(same -> List.of(
                        summary.getClass$(),
                        same.getValue().stream().map(ResultTables::name).collect(Collectors.joining(", ")),
                        same.getKey()));
    }

    private static Stream<Result> results(Summary summary) {
        return summary.getResults() == null ? Stream.empty() : summary.getResults().stream();
    }

    private static List<Result> known(Summary summary) {
        return results(summary).filter(result -> result.getAbsent() == null).toList();
    }

    private static List<Result> under(String title, int axes, List<Result> results) {
        return results.stream()
                .filter(result ->
                        result.getTitle().equals(title) && result.getAxes().size() == axes)
                .toList();
    }

    private static <K> Map<K, List<Result>> grouped(List<Result> results, Function<Result, K> key) {
        return results.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    /** In a label, "_n" stands for the harmonic. */
    private static String name(Result result) {
        return result.getN() == null
                ? result.getLabel()
                : result.getLabel().replace("_n", result.getN().toString());
    }

    private static String cell(Result result, int bin) {
        return Text.measured(result.getValues().get(bin), result.getErrors().get(bin));
    }

    private static List<String> row(Stream<String> first, Stream<String> rest) {
        return Stream.concat(first, rest).toList();
    }
}
