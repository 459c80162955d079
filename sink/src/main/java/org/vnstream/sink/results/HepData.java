package org.vnstream.sink.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.RunSettings;
import org.vnstream.sink.report.VerdictText;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

/**
 * A run's results as a submission for HEPData, in version 1.1.1 of its schemas. The values under one heading make a table
 * against the class, and another for all events. Each series is a table with a column for each class and harmonic.
 */
final class HepData {
    static final String SUBMISSION = "submission.yaml";

    private final Report report;
    private final Yaml yaml = yaml();
    private final List<Object> submission = new ArrayList<>();
    private final Map<String, String> files = new LinkedHashMap<>();

    private HepData(Report report) {
        this.report = report;
    }

    /** The files, by name. */
    static Map<String, String> of(Report report) {
        return new HepData(report).files();
    }

    private Map<String, String> files() {
        submission.add(Map.of("comment", comment()));
        List<ResultRow> rows = report.rows.leading();
        List<ResultRow> series =
                rows.stream().filter(row -> !row.axis().isEmpty()).toList();
        Set<String> binned = series.stream().map(ResultRow::quantity).collect(Collectors.toSet());
        List<ResultRow> values =
                rows.stream().filter(row -> !binned.contains(row.quantity())).toList();
        grouped(values, row -> caption(row).title()).forEach((title, own) -> {
            Map<Boolean, List<ResultRow>> ofAll = own.stream()
                    .collect(Collectors.partitioningBy(row -> row.className().equals("all")));
            table(title + ", by class", classAxis(), Objects.requireNonNull(ofAll.get(false)), HepData::classBin);
            table(
                    title + ", in all classes together",
                    "class",
                    Objects.requireNonNull(ofAll.get(true)),
                    HepData::classBin);
        });
        // Columns share a table only if they have the same bins, which unfolded distributions do not.
        Map<Object, List<ResultRow>> tables = new LinkedHashMap<>();
        for (List<ResultRow> column : grouped(series, HepData::qualifiers).values()) {
            Object key = List.of(
                    column.get(0).quantity(),
                    column.stream().map(ResultRow::high).toList());
            tables.computeIfAbsent(key, unused -> new ArrayList<>()).addAll(column);
        }
        tables.values().forEach(own -> {
            ResultRows.Caption caption = caption(own.get(0));
            table(
                    caption.title() + ": " + caption.label() + ", by "
                            + own.get(0).axis(),
                    caption.axis(),
                    own,
                    row -> range(row.low(), row.high()));
        });
        files.put(SUBMISSION, yaml.dumpAll(submission.iterator()));
        return files;
    }

    private String comment() {
        return "The run " + report.run.summary().getRun() + ", analysed by " + Origin.program() + ". Its verdict is "
                + VerdictText.verdict(report.run.quality()) + ". The errors are statistical. "
                + String.join(" ", report.warnings());
    }

    private void table(
            String description, String axis, List<ResultRow> rows, Function<ResultRow, Map<String, Object>> binOf) {
        if (rows.stream().allMatch(row -> row.value() == null)) {
            return;
        }
        List<Map<String, Object>> bins = rows.stream().map(binOf).distinct().toList();
        List<Object> columns = new ArrayList<>();
        for (List<ResultRow> column : grouped(rows, HepData::qualifiers).values()) {
            Map<Map<String, Object>, List<ResultRow>> byBin = grouped(column, binOf);
            ResultRow first = column.get(0);
            String label = caption(first).label();
            columns.add(ordered(
                    "header", Map.of("name", first.n() == null ? label : label.replace("_n", "_" + first.n())),
                    "qualifiers", qualifiers(first),
                    "values",
                            bins.stream()
                                    .map(bin -> value(byBin.getOrDefault(bin, List.of())))
                                    .toList()));
        }
        int number = submission.size();
        String file = "table-" + number + ".yaml";
        files.put(
                file,
                yaml.dump(ordered(
                        "independent_variables",
                        List.of(ordered("header", header(axis), "values", bins)),
                        "dependent_variables",
                        columns)));
        submission.add(ordered(
                "name",
                "Table " + number,
                "description",
                description + (report.run.showsBadData() ? ". It holds bad data." : "."),
                "keywords",
                List.of(ordered("name", "phrases", "values", List.of("Anisotropic Flow"))),
                "data_file",
                file));
    }

    /** They tell a column's row in {@code results.csv}. */
    private static List<Map<String, Object>> qualifiers(ResultRow row) {
        List<Map<String, Object>> qualifiers = new ArrayList<>();
        qualifiers.add(ordered("name", "quantity", "value", row.quantity()));
        if (row.n() != null) {
            qualifiers.add(ordered("name", "n", "value", row.n()));
        }
        if (!row.axis().isEmpty()) {
            qualifiers.add(ordered("name", "class", "value", row.className()));
        }
        qualifiers.add(ordered("name", "sample", "value", row.sample()));
        return qualifiers;
    }

    /** HEPData takes a dash for a missing value, and refuses an error of zero. */
    private static Map<String, Object> value(List<ResultRow> rows) {
        Double value = rows.isEmpty() ? null : rows.get(0).value();
        if (value == null) {
            return ordered("value", "-");
        }
        Double error = rows.get(0).error();
        return error == null || error == 0
                ? ordered("value", value)
                : ordered("value", value, "errors", List.of(ordered("symerror", error, "label", "stat")));
    }

    /** HEPData refuses a text that looks like a range of numbers, as the name of a trigger may. */
    private static Map<String, Object> classBin(ResultRow row) {
        return row.classLow() != null
                ? range(row.classLow(), row.classHigh())
                : ordered(
                        "value",
                        row.className().matches("[-+\\d.eE\\s]+") ? "class " + row.className() : row.className());
    }

    private static Map<String, Object> range(@Nullable Double low, @Nullable Double high) {
        return ordered("low", Objects.requireNonNull(low), "high", Objects.requireNonNull(high));
    }

    private String classAxis() {
        RunSettings settings = report.run.summary().getSettings();
        if (settings == null || settings.getClasses() == null) {
            return "class";
        }
        return switch (settings.getClasses().getVariable()) {
            case MULTIPLICITY -> "multiplicity";
            case CENTRALITY -> "centrality (%)";
            case IMPACT -> "impact parameter (fm)";
        };
    }

    /** Splits "pt (GeV)" into its name and its unit. */
    private static Map<String, Object> header(String axis) {
        String[] parts = axis.split(" \\(|\\)", -1);
        return parts.length == 1 ? ordered("name", axis) : ordered("name", parts[0], "units", parts[1]);
    }

    private ResultRows.Caption caption(ResultRow row) {
        return Objects.requireNonNull(report.rows.captions().get(row.quantity()));
    }

    private static <K> Map<K, List<ResultRow>> grouped(List<ResultRow> rows, Function<ResultRow, K> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    /** A map from keys and values in turn. */
    private static Map<String, Object> ordered(Object... entries) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            map.put((String) entries[i], entries[i + 1]);
        }
        return map;
    }

    private static Yaml yaml() {
        DumperOptions options = new DumperOptions();
        options.setSplitLines(false);
        options.setDereferenceAliases(true);
        return new Yaml(new ForPython(options), options);
    }

    /** HEPData reads with PyYAML, which takes 1.0E9 for text, and some bare words for dates or for true. */
    private static final class ForPython extends Representer {
        private static final Pattern PLAIN_WORD = Pattern.compile("[a-z_]{6,}|name|value|low|high|label|units");

        ForPython(DumperOptions options) {
            super(options);
            representers.put(
                    Double.class,
                    number -> representScalar(
                            Tag.FLOAT, number.toString().replace("E", "E+").replace("E+-", "E-")));
            representers.put(
                    String.class,
                    text -> representScalar(
                            Tag.STR,
                            (String) text,
                            PLAIN_WORD.matcher((String) text).matches()
                                    ? DumperOptions.ScalarStyle.PLAIN
                                    : DumperOptions.ScalarStyle.DOUBLE_QUOTED));
        }
    }
}
