package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.vnstream.avro.Result;
import org.vnstream.schemas.RecordJson;

/** Records as CSV: a column for each number or text that any of them has, named by its path in the JSON. */
public final class CsvRows {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    private static final CSVFormat QUOTED =
            FORMAT.builder().setQuoteMode(QuoteMode.ALL).get();

    /** A spreadsheet may also split cells at these, and run what follows as a formula. */
    private static final Pattern OTHER_SEPARATOR = Pattern.compile("[;\t]");

    /** What does not fit in a row. */
    private static final Set<String> LEFT_OUT = Set.of(
            "vHistogram",
            "psiHistogram",
            "pValueHistogram",
            "probabilities",
            "occupancy",
            "baseline",
            "settings",
            "classes",
            "results",
            "referenceSums",
            "watched",
            "samples",
            "n",
            "low",
            "high");

    /** Fields whose name adds nothing to a column's. */
    private static final Set<String> UNNAMED =
            Set.of("events", "harmonics", "tests", "products", "correlations", "value");

    /** What a spreadsheet would run as a formula. */
    private static final Pattern FORMULA = Pattern.compile("[\t\r]|\\s*[-=+@]");

    private CsvRows() {}

    /** {@code rows} hands each row to its argument. It is called twice, first to find the columns. */
    public static void write(Consumer<Consumer<ObjectNode>> rows, Writer out) {
        write(List.of("run", "class", "kind"), rows, out);
    }

    /** The same, with the columns that it has whatever the rows hold. */
    static void write(List<String> always, Consumer<Consumer<ObjectNode>> rows, Writer out) {
        List<String> columns = new ArrayList<>(always);
        Set<String> known = new HashSet<>(columns);
        rows.accept(row -> {
            String previous = "";
            for (String name : cells(row).keySet()) {
                if (known.add(name)) {
                    columns.add(columns.indexOf(previous) + 1, name);
                }
                previous = name;
            }
        });
        print(columns.stream().map(CsvRows::inert).toList(), out);
        rows.accept(row -> {
            Map<String, String> cells = cells(row);
            print(columns.stream().map(name -> cells.getOrDefault(name, "")).toList(), out);
        });
    }

    /** Writes one row. A cell that holds a user's text must have been made {@link #inert}. */
    public static void print(List<String> cells, Writer out) {
        try {
            for (int i = 0; i < cells.size(); i++) {
                (OTHER_SEPARATOR.matcher(cells.get(i)).find() ? QUOTED : FORMAT).print(cells.get(i), out, i == 0);
            }
            FORMAT.println(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> cells(ObjectNode row) {
        Map<String, String> cells = new LinkedHashMap<>();
        flatten(row, "", cells);
        for (JsonNode result : row.path("results")) {
            NamedResults.flat(RecordJson.fromJson(result, Result.class))
                    .properties()
                    .forEach(field -> flatten(field.getValue(), field.getKey(), cells));
        }
        return cells;
    }

    private static void flatten(JsonNode node, String path, Map<String, String> cells) {
        if (node.isObject()) {
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                // The edges of a bin are in its column's name, and those of an alert's ring are values.
                if (!LEFT_OUT.contains(field.getKey()) || path.equals("eta")) {
                    flatten(
                            field.getValue(),
                            UNNAMED.contains(field.getKey()) ? path : join(path, field.getKey()),
                            cells);
                }
            }
        } else if (node.isArray()) {
            node.forEach(item -> flatten(item, item.isObject() ? join(path, label(item)) : path, cells));
        } else {
            cells.merge(path, node.isTextual() ? inert(node.asText()) : node.asText(), (a, b) -> a + " " + b);
        }
    }

    /** Names an item of a list: a harmonic, a bin or a check. */
    private static String label(JsonNode item) {
        if (item.has("n")) {
            return "v" + item.get("n");
        }
        return item.has("low")
                ? item.get("low") + ".." + item.get("high")
                : item.path("kind").asText();
    }

    private static String join(String path, String name) {
        return path.isEmpty() ? name : path + "_" + name;
    }

    /** The text, with an apostrophe before it if a spreadsheet would run it. */
    public static String inert(String text) {
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
}
