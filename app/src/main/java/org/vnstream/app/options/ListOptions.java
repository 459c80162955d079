package org.vnstream.app.options;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Console;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a list from a sink is printed. */
public final class ListOptions {
    @Option(names = "--json", order = 9, description = "Print JSON.")
    private boolean json;

    @Option(names = "--csv", order = 9, description = "Print CSV.")
    private boolean csv;

    @Mixin
    private ClientOptions sink;

    /** Prints what a route gives for a query, by default as the text that {@code table} makes of its JSON. */
    public void print(Console console, Function<JsonNode, String> table, String route, @Nullable Object... query) {
        if (json && csv) {
            throw new UsageException("give --json or --csv, not both");
        }
        @Nullable Object[] withFormat = Arrays.copyOf(query, query.length + 2);
        withFormat[query.length] = "format";
        withFormat[query.length + 1] = csv ? "csv" : "json";
        console.out()
                .print(
                        json || csv
                                ? sink.client().text(route, withFormat)
                                : table.apply(sink.client().json(route, query)));
    }
}
