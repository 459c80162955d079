package org.vnstream.formats.files.table;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Lines;

/** A line read as the header of a table, whatever its case, spacing, separator and leading {@code #} or label. */
public record TableHeader(List<Field> fields, char separator) {
    /** Words that go on with the name before them where blanks also separate the columns. */
    private static final Pattern CONTINUATION = Pattern.compile("(?i)[(\\[].*|low|high");

    private static final Pattern MARK = Pattern.compile("#[# ]*(?:<\\w+>\\s*)?");
    private static final Pattern LABEL = Pattern.compile("[#\\s]*+[A-Za-z][A-Za-z ]{0,30}:\\s*");
    private static final Pattern NOT_NUMBERS = Pattern.compile("[\\p{L}&&[^eEdD]]|[eEdD]\\p{L}");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+([eE][-+]?\\d+)?");
    private static final int MAX_COLUMNS = 10_000;

    /** The current line as a header that has the columns needed, or null. */
    static @Nullable TableHeader of(Lines lines, Predicate<TableHeader> sufficient) {
        String line =
                new String(lines.bytes(), lines.start(), lines.end() - lines.start(), StandardCharsets.ISO_8859_1);
        if (!NOT_NUMBERS.matcher(line).find()) {
            return null;
        }
        Matcher label = LABEL.matcher(line);
        Matcher mark = MARK.matcher(line.stripLeading());
        int plain = mark.lookingAt() ? line.indexOf('#') + mark.end() : 0;
        Cells cells = new Cells(lines);
        TableHeader best = null;
        for (int offset : label.lookingAt() ? new int[] {label.end(), plain} : new int[] {plain}) {
            for (char separator : (lines.first() == Cells.SCAN ? "*" : Cells.SEPARATORS).toCharArray()) {
                boolean plausible = separator == Cells.BLANKS || line.indexOf(separator) >= 0;
                if (plausible && cells.split(separator, offset) && cells.count() <= MAX_COLUMNS) {
                    TableHeader header = named(names(cells, separator), separator);
                    if (sufficient.test(header) && (best == null || header.known() > best.known())) {
                        best = header;
                    }
                }
            }
        }
        return best;
    }

    /** A header of these names. In the output of TTree::Scan a row of the tree is an event if it has instances. */
    static TableHeader named(List<String> names, char separator) {
        boolean instances = separator == Cells.SCAN && names.contains("Instance");
        return new TableHeader(
                names.stream()
                        .map(name -> instances && name.equals("Row")
                                ? Field.named("entry").called(name)
                                : Field.named(name))
                        .toList(),
                separator);
    }

    private static List<String> names(Cells cells, char separator) {
        List<String> names = new ArrayList<>();
        for (int i = 0, filled = cells.filled(); i < filled; i++) {
            String name = cells.text(i);
            if (i == filled - 1 && name.matches("</\\w+>")) {
                break; // THERMINATOR puts its header between tags
            }
            if (separator == Cells.BLANKS && i > 0 && CONTINUATION.matcher(name).matches()) {
                name = names.remove(names.size() - 1) + name;
            }
            names.add(name.replaceAll("\\p{Cc}", "?"));
        }
        return names;
    }

    public boolean has(Column column) {
        return fields.stream().anyMatch(field -> field.isLikely(column));
    }

    private long known() {
        return fields.stream()
                .filter(field -> field.guess() != null && field.guess().isLikely())
                .count();
    }

    /** The share of the names that are known, which tells a header from a title that mentions its columns. */
    double score() {
        return (double) known() / fields.size();
    }

    /** Whether no name is a number, as in a row or a title it may be. */
    boolean hasOnlyWords() {
        return fields.stream().noneMatch(field -> NUMBER.matcher(field.name()).matches());
    }
}
