package org.vnstream.formats.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Guess;
import org.vnstream.formats.columns.Unit;

/** Units that stand apart from the names: in the row below the header, or in a comment. */
final class UnitLines {
    private static final Pattern LABEL = Pattern.compile("(?i)[#\\s]*+units?\\b\\s*(?:are|in)?[:=]?");
    private static final Pattern SENTENCE = Pattern.compile(
            "(?i)\\b(?:moment(?:a|um)|p_?[txyz]|angles?|phi)\\b[^.;,(\\[]{0,40}?\\bin\\s+(?:units of\\s+)?(\\w+)");
    private static final Set<Unit> GENERAL = Set.of(Unit.GEV, Unit.MEV, Unit.RADIAN, Unit.DEGREE);

    private UnitLines() {}

    /** Whether the line, which follows a header, has a unit and no number. */
    static boolean isRow(String line) {
        List<String> words = line.length() > 4096 ? List.of() : words(line.replaceFirst("^#", ""), Cells.BLANKS);
        return words.stream().anyMatch(word -> Unit.of(word) != Unit.NONE)
                && words.stream().allMatch(word -> Unit.of(word) != Unit.NONE || word.matches("1|[^\\d]{1,8}"));
    }

    private static List<String> words(String line, char separator) {
        return separator == Cells.BLANKS
                ? Stream.of(line.split("[\\s,;|=]+", -1))
                        .filter(word -> !word.isEmpty())
                        .toList()
                : List.of(line.split(Pattern.quote(String.valueOf(separator)), -1));
    }

    /** The fields with the units that a line gives them. {@code row} says that it is one by {@link #isRow}. */
    static List<Field> apply(List<Field> fields, String line, boolean row, char separator) {
        Matcher label = LABEL.matcher(line);
        boolean labelled = label.lookingAt();
        if (!labelled && !row) {
            return bySuit(
                    fields,
                    SENTENCE.matcher(line)
                            .results()
                            .map(match -> match.group(1))
                            .toList());
        }
        String rest = labelled ? line.substring(label.end()) : line.replaceFirst("^#", "");
        for (char by : new char[] {separator, Cells.BLANKS}) {
            List<Unit> units = words(rest, by).stream().map(Unit::of).toList();
            if (units.size() == fields.size()
                    && IntStream.range(0, units.size()).allMatch(i -> fits(fields.get(i), units.get(i)))) {
                return IntStream.range(0, units.size())
                        .mapToObj(i -> fields.get(i).in(units.get(i)))
                        .toList();
            }
        }
        return bySuit(fields, words(rest, Cells.BLANKS));
    }

    /** Whether a comment among the rows gives units that the fields do not have. */
    static boolean changes(List<Field> fields, String comment, char separator) {
        if (!LABEL.matcher(comment).lookingAt() && !SENTENCE.matcher(comment).find()) {
            return false;
        }
        List<Field> bare =
                fields.stream().map(field -> Field.named(field.name())).toList();
        try {
            List<Field> told = apply(bare, comment, false, separator);
            return IntStream.range(0, told.size())
                    .anyMatch(i -> GENERAL.contains(told.get(i).unit())
                            && told.get(i).unit().factor()
                                    != fields.get(i).unit().factor());
        } catch (IllegalArgumentException e) {
            return true;
        }
    }

    /**
     * Whether a unit can be that of a column. A sentence that happens to have a word for each column must not pass for
     * a row of units.
     */
    private static boolean fits(Field field, Unit unit) {
        return !GENERAL.contains(unit)
                || field.guess() == null
                || unit.suits(field.guess().column());
    }

    /** A unit that is not placed goes to every column that can be in it. */
    private static List<Field> bySuit(List<Field> fields, List<String> words) {
        Set<Unit> units = words.stream().map(Unit::of).filter(GENERAL::contains).collect(Collectors.toSet());
        List<Field> told = new ArrayList<>();
        for (Field field : fields) {
            Guess guess = field.guess();
            List<Unit> suited = units.stream()
                    .filter(unit -> guess != null && unit.suits(guess.column()))
                    .toList();
            if (suited.size() > 1 && field.unit() == Unit.NONE) {
                throw new IllegalArgumentException("two units could be that of " + field.name() + ". Put it in the"
                        + " name, as in pt [MeV] or phi_deg");
            }
            told.add(suited.isEmpty() ? field : field.in(suited.get(0)));
        }
        return List.copyOf(told);
    }
}
