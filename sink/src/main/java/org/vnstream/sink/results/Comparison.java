package org.vnstream.sink.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Other points to draw in a report's figures.
 *
 * @param name what the legends call them
 * @param settings those of its run, as JSON. A missing node if they are not known
 */
public record Comparison(String name, JsonNode settings, List<ResultRow> rows) {
    /** The settings that decide what a point of the same name means. */
    private static final List<String> MEANING = List.of(
            "charged",
            "ptMin",
            "ptMax",
            "etaMin",
            "etaMax",
            "etaGap",
            "minMultiplicity",
            "eventWeights",
            "pooledCumulants",
            "regions",
            "correlators",
            "results");

    /** The names of those that differ from another run's, as far as is known. */
    List<String> differences(JsonNode other) {
        return MEANING.stream()
                .filter(name -> settings.isObject()
                        && !settings.path(name)
                                .toString()
                                .equals(other.path(name).toString()))
                .toList();
    }

    /**
     * Those of its points that have a place in a run's figures and tables. The run must have their quantity, harmonic and axis,
     * and also their class, except that a point against the class may have a range of its own.
     */
    Comparison placedAmong(List<ResultRow> own, @Nullable String ownVariable) {
        Set<String> classes = own.stream().map(ResultRow::className).collect(Collectors.toSet());
        Set<String> kinds = own.stream().map(Comparison::kindOf).collect(Collectors.toSet());
        String variable = variableOf(settings);
        boolean sameVariable = variable == null || variable.equals(ownVariable);
        return new Comparison(
                name,
                settings,
                rows.stream()
                        .filter(row -> kinds.contains(kindOf(row)) && (sameVariable || row.classLow() == null))
                        .filter(row -> classes.contains(row.className())
                                || (ownVariable != null
                                        && row.classLow() != null
                                        && row.axis().isEmpty()))
                        .toList());
    }

    /** What the ranges of a run's classes are of, from its settings. Null if it has no such classes. */
    static @Nullable String variableOf(JsonNode settings) {
        JsonNode classes = settings.path("classes");
        return classes.isObject()
                ? classes.path("variable").asText().toLowerCase(Locale.ROOT)
                        + (classes.has("region")
                                ? " in " + classes.get("region").asText()
                                : "")
                : null;
    }

    /** Such as "byPt with n = 2 against pt". An upper limit is drawn where its result would be. */
    static String kindOf(ResultRow row) {
        return row.quantity().replaceFirst("Limit$", "")
                + (row.n() == null ? "" : " with n = " + row.n())
                + (row.axis().isEmpty() ? "" : " against " + row.axis());
    }
}
