package org.vnstream.app.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Range;
import org.vnstream.formats.columns.Guess;
import org.vnstream.monitor.quality.RunWarnings;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.results.Comparison;
import org.vnstream.sink.results.ReportFiles;
import org.vnstream.sink.results.ResultRow;

/** A file for {@code --compare}: another run's {@code results.csv}, or published values in a few of its columns. */
final class ComparedFile {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern CLASS_RANGE = Pattern.compile("(\\d+(?:\\.\\d+)?) ?[-\u2013] ?(\\d+(?:\\.\\d+)?) ?%?");
    private static final Pattern GUARD = Pattern.compile("^'(?=\\s*[-=+@])");
    private static final Set<String> NO_VALUE = Set.of("", "-", "nan", "na", "n/a");

    /** By their letters. An index that pandas has written has no name. */
    private static final Set<String> KNOWN = Stream.concat(ResultRow.COLUMNS.stream(), Stream.of("", "Unnamed: 0"))
            .map(Guess::letters)
            .collect(Collectors.toSet());

    private ComparedFile() {}

    /** The points of each run in the file. */
    static List<Comparison> read(Path file) {
        String text = SettingsFiles.text(file);
        Map<String, List<ResultRow>> byRun = new LinkedHashMap<>();
        Set<List<?>> places = new HashSet<>();
        String where = "";
        try {
            for (SmallTable.Row cells : SmallTable.rows(text, List.of("quantity", "value"))) {
                where = ", line " + cells.line();
                ResultRow row = row(cells);
                if (!places.add(Arrays.asList(
                        row.run(), row.sample(), row.className(), row.quantity(), row.n(), row.low(), row.high()))) {
                    throw new VnstreamException("an earlier row is of the same run, class, quantity, n and bin");
                }
                byRun.computeIfAbsent(row.run(), unused -> new ArrayList<>()).add(row);
            }
        } catch (IOException | UncheckedIOException | VnstreamException e) {
            throw new VnstreamException(file + where + ": " + e.getMessage(), e);
        }
        if (byRun.isEmpty()) {
            throw new VnstreamException(file + " has no rows to compare with");
        }
        Path beside = file.resolveSibling(ReportFiles.SUMMARY);
        JsonNode summary = file.endsWith(ReportFiles.RESULTS) && Files.isRegularFile(beside)
                ? ReferenceFile.parse(beside.toString(), SettingsFiles.text(beside))
                : MissingNode.getInstance();
        List<Comparison> comparisons = new ArrayList<>();
        byRun.forEach((run, rows) -> comparisons.addAll(
                run.equals(summary.path("run").asText(null))
                        ? List.of(ofReport(nameOf(file, run), rows, summary))
                        : ofTable(nameOf(file, run), rows)));
        return comparisons;
    }

    /** A run that was given no name is called after its report's folder, or after its file. */
    private static String nameOf(Path file, String run) {
        if (!run.isEmpty() && !run.equals("analyse")) {
            return run;
        }
        Path folder = file.toAbsolutePath().normalize().getParent();
        return file.endsWith(ReportFiles.RESULTS) && folder != null && folder.getFileName() != null
                ? folder.getFileName().toString()
                : String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
    }

    /** The summary in the same report says what the table does not: the verdict, and what the classes are of. */
    private static Comparison ofReport(String name, List<ResultRow> rows, JsonNode summary) {
        String verdict = summary.at("/quality/verdict").asText();
        boolean leadsWithGood = verdict.equals("PARTLY_GOOD")
                && summary.at("/good/events/fitted").asLong() > 0;
        boolean isBad = summary.at("/quality/flaggedOut").asBoolean()
                || (!leadsWithGood && verdict.matches("BAD|PARTLY_GOOD"))
                || summary.path("warnings").toString().contains(RunWarnings.BAD_DATA);
        String state = summary.path("state").asText();
        return new Comparison(
                name
                        + (isBad ? " (with bad data)" : leadsWithGood ? " (good windows)" : "")
                        + (state.equals("COMPLETE") ? "" : " (" + state + ")"),
                summary.path("settings"),
                ofSample(leadsWithGood ? "good" : "all", rows));
    }

    /** Without a verdict to choose by, each sample is drawn. */
    private static List<Comparison> ofTable(String name, List<ResultRow> rows) {
        return Stream.of(
                        new Comparison(name, MissingNode.getInstance(), ofSample("all", rows)),
                        new Comparison(name + " (good windows)", MissingNode.getInstance(), ofSample("good", rows)))
                .filter(one -> !one.rows().isEmpty())
                .toList();
    }

    private static List<ResultRow> ofSample(String sample, List<ResultRow> rows) {
        return rows.stream().filter(row -> row.sample().equals(sample)).toList();
    }

    private static ResultRow row(SmallTable.Row cells) {
        // A column "centrality" that was passed over would make every point one of the class "all".
        for (String name : cells.names()) {
            if (!KNOWN.contains(name)) {
                throw new VnstreamException(
                        "the column " + Reasons.quote(name) + " is not one of " + String.join(", ", ResultRow.COLUMNS));
            }
        }
        String sample = cells.get("sample").toLowerCase(Locale.ROOT);
        require(List.of("", "all", "good").contains(sample), "the sample must be all or good");
        require(!cells.get("quantity").isEmpty(), "the row has no quantity");
        Double n = number(cells, "n");
        require(n == null || (n >= 1 && n <= 8 && n == Math.rint(n)), "n must be a whole number from 1 to 8");
        Double error = number(cells, "error");
        require(error == null || error >= 0, "the error is negative");
        String axis = cells.get("axis").toLowerCase(Locale.ROOT);
        Range bin = range(cells, "low", "high");
        require(axis.isEmpty() == (bin == null), "a bin needs its axis, its low and its high");
        Range range = range(cells, "class_low", "class_high");
        String className = text(cells, "class");
        Matcher typed = CLASS_RANGE.matcher(className);
        if (range == null && typed.matches() && !cells.names().contains("classlow")) {
            range = new Range(Double.valueOf(typed.group(1)), Double.valueOf(typed.group(2)));
        }
        return new ResultRow(
                text(cells, "run"),
                sample.isEmpty() ? "all" : sample,
                range != null
                        ? plain(range.getLow()) + "-" + plain(range.getHigh())
                        : className.isEmpty() ? "all" : className,
                range == null ? null : range.getLow(),
                range == null ? null : range.getHigh(),
                text(cells, "quantity"),
                n == null ? null : n.intValue(),
                axis,
                bin == null ? null : bin.getLow(),
                bin == null ? null : bin.getHigh(),
                number(cells, "value"),
                error,
                "");
    }

    private static @Nullable Range range(SmallTable.Row cells, String lowColumn, String highColumn) {
        Double low = number(cells, lowColumn);
        Double high = number(cells, highColumn);
        if (low == null && high == null) {
            return null;
        }
        if (low == null || high == null || high <= low) {
            throw new VnstreamException(
                    lowColumn + " and " + highColumn + " go together, and " + highColumn + " must be the larger");
        }
        return new Range(low, high);
    }

    private static @Nullable Double number(SmallTable.Row cells, String column) {
        String text = cells.get(column).replace('\u2212', '-');
        if (NO_VALUE.contains(text.toLowerCase(Locale.ROOT))) {
            return null;
        }
        double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new VnstreamException(column + " is " + Reasons.quote(text) + ", which is not a number");
        }
        return value;
    }

    /** Without the apostrophe that keeps a spreadsheet from running it. */
    private static String text(SmallTable.Row cells, String column) {
        return GUARD.matcher(cells.get(column)).replaceFirst("");
    }

    private static String plain(double edge) {
        return BigDecimal.valueOf(edge).stripTrailingZeros().toPlainString();
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new VnstreamException(fault);
        }
    }
}
