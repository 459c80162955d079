package org.vnstream.formats.columns;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.expression.Expression;

/**
 * What the user says of an event file's columns.
 *
 * @param columns {@code --column}: vnstream's columns from the file's
 * @param where {@code --where}: what is kept
 * @param header {@code --header}: the names of a table that has none
 * @param trees {@code --tree}: patterns for the paths of ROOT trees
 * @param friends {@code --friend}: trees whose branches join theirs
 */
public record ColumnOptions(
        Map<Column, Formula> columns,
        List<Formula> where,
        List<String> header,
        List<String> trees,
        List<String> friends) {
    /** Leaves everything to the names in the file. */
    public static final ColumnOptions NONE = new ColumnOptions(Map.of(), List.of(), List.of(), List.of(), List.of());

    /** An expression, and how it was written. */
    public record Formula(String text, Expression expression) {
        private static Formula of(String option, String text) {
            try {
                return new Formula(text.strip(), Expression.parse(text));
            } catch (VnstreamException e) {
                throw new VnstreamException(option + " " + e.getMessage(), e);
            }
        }
    }

    /**
     * Parses the options as they were typed.
     *
     * @throws VnstreamException that names the option, if one is wrong whatever the file
     */
    public static ColumnOptions parse(
            List<String> definitions,
            List<String> where,
            List<String> header,
            List<String> trees,
            List<String> friends) {
        Map<Column, Formula> columns = new EnumMap<>(Column.class);
        for (String definition : definitions) {
            int equals = definition.indexOf('=');
            Column column = equals < 0
                    ? null
                    : Column.titled(definition.substring(0, equals).strip());
            if (column == null) {
                throw new VnstreamException("--column takes NAME=EXPRESSION, not " + Reasons.quote(definition)
                        + ". The names are "
                        + Column.OF_EVENT_FILES.stream().map(Column::title).collect(Collectors.joining(", ")));
            }
            if (columns.put(column, Formula.of("--column " + column.title(), definition.substring(equals + 1)))
                    != null) {
                throw new VnstreamException("--column " + column.title() + " is given twice");
            }
        }
        return new ColumnOptions(
                Collections.unmodifiableMap(columns),
                where.stream().map(text -> Formula.of("--where", text)).toList(),
                header.stream().map(String::strip).toList(),
                List.copyOf(trees),
                List.copyOf(friends));
    }

    /** The names in all the expressions. */
    public Set<String> names() {
        return Stream.concat(columns.values().stream(), where.stream())
                .flatMap(formula -> formula.expression.names().stream())
                .collect(Collectors.toSet());
    }

    /** Whether any of {@link Column#OF_EXPRESSIONS} is named or defined. */
    public boolean needMasses() {
        return Stream.concat(names().stream().map(Column::titled), columns.keySet().stream())
                .anyMatch(Column.OF_EXPRESSIONS::contains);
    }

    /** Whether {@code --where} names a column by its own title. */
    public boolean cutsOn(Column column) {
        return cutNames().stream().anyMatch(name -> Column.titled(name) == column);
    }

    /** The names in {@code --where}. */
    Set<String> cutNames() {
        return where.stream()
                .flatMap(formula -> formula.expression.names().stream())
                .collect(Collectors.toSet());
    }

    /** Whether events are other than the file gives them. */
    public boolean changesEvents() {
        return !columns.isEmpty() || !where.isEmpty();
    }

    /** Whether these fields have an azimuth, by their names or by what the options name. */
    public boolean findAzimuth(List<Field> fields) {
        Predicate<Column> found = column -> columns.containsKey(column)
                ? Objects.requireNonNull(columns.get(column)).expression.names().stream()
                        .anyMatch(name -> fields.stream().anyMatch(field -> field.fit(name) >= 0))
                : fields.stream().anyMatch(field -> field.readable() && field.isLikely(column));
        return found.test(Column.PHI) || (found.test(Column.PX) && found.test(Column.PY));
    }
}
