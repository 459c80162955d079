package org.vnstream.producer.files;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.producer.files.text.Lines;

/** A line read as the header of a table, whatever its case, spacing, separator and leading {@code #}. */
final class TableHeader {
    /** A name that may end in a unit: "phi (deg)", "pT [MeV/c]", "phi_rad". */
    private static final Pattern WITH_UNIT = Pattern.compile("(.+?)(?:in)?(deg|rad|mev|gev)(?:rees?|ians?|c)?");

    /** Words that go on with the name before them where blanks also separate the columns. */
    private static final Pattern CONTINUATION = Pattern.compile("(?i)[(\\[].*|low|high");

    private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
    private final Map<Column, String> units = new EnumMap<>(Column.class);
    private final char separator;
    private final int width;
    private @Nullable Column doubled;

    private TableHeader(List<String> names, char separator) {
        this.separator = separator;
        width = names.size();
        for (int i = 0; i < width; i++) {
            String name = names.get(i).toLowerCase(Locale.ROOT).replace("°", "deg");
            Matcher withUnit = WITH_UNIT.matcher(letters(name));
            Column column = withUnit.matches() ? Column.named(withUnit.group(1)) : null;
            if (column != null) {
                units.put(column, withUnit.group(2));
            } else {
                column = Column.named(letters(name.replaceAll("[(\\[][^(\\[]*[)\\]]$", "")));
            }
            if (column != null && positions.put(column, i) != null) {
                doubled = column;
            }
        }
    }

    private static String letters(String name) {
        return name.replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** The current line as a header that has the columns needed, or null. */
    static @Nullable TableHeader of(Lines lines, Predicate<TableHeader> sufficient) {
        int offset = 0;
        while (lines.start() + offset < lines.end() && lines.first() == '#' && isMark(lines, offset)) {
            offset++;
        }
        Cells cells = new Cells(lines);
        TableHeader best = null;
        for (char separator : Cells.SEPARATORS.toCharArray()) {
            if (cells.split(separator, offset)) {
                TableHeader header = new TableHeader(names(cells, separator), separator);
                if (sufficient.test(header) && (best == null || header.positions.size() > best.positions.size())) {
                    best = header;
                }
            }
        }
        return best;
    }

    private static boolean isMark(Lines lines, int offset) {
        byte b = lines.bytes()[lines.start() + offset];
        return b == '#' || b == ' ';
    }

    private static List<String> names(Cells cells, char separator) {
        List<String> names = new ArrayList<>();
        for (int i = 0, filled = cells.filled(); i < filled; i++) {
            String name = cells.text(i);
            if (separator == Cells.BLANKS && i > 0 && CONTINUATION.matcher(name).matches()) {
                name = names.remove(names.size() - 1) + name;
            }
            names.add(name);
        }
        return names;
    }

    boolean has(Column column) {
        return positions.containsKey(column);
    }

    /** Where the column is, or -1. */
    int position(Column column) {
        return positions.getOrDefault(column, -1);
    }

    /** "deg", "rad", "mev", "gev", or nothing. */
    String unit(Column column) {
        return units.getOrDefault(column, "");
    }

    /** The share of the names that are known, which tells a header from a title that mentions its columns. */
    double score() {
        return (double) positions.size() / width;
    }

    char separator() {
        return separator;
    }

    int width() {
        return width;
    }

    /** A column that is named twice. */
    @Nullable
    Column doubled() {
        return doubled;
    }
}
