package org.vnstream.formats.files.table;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Lines;

/**
 * What stands above the rows of a table.
 *
 * @param header with the units of the lines around it
 * @param line the header as it was written
 * @param others the titles, comments and units
 */
@SuppressWarnings("ArrayRecordComponent") // rows are compared with it as bytes, and headings never are
record Heading(TableHeader header, byte[] line, List<String> others) {
    /** Lines in which the header must come. */
    private static final int MAX_LINES = 200;

    /** A line that holds no word of two letters is no title. */
    private static final Pattern WORD = Pattern.compile("\\p{L}{2}");

    private static final Pattern RULE = Pattern.compile("[-=+*|:;,\\s\"]*");

    /** What a spreadsheet leaves in a cell that it could not compute, such as #DIV/0! or #N/A. */
    private static final Pattern ERROR_CELL = Pattern.compile("#([A-Z/0]+[!?]|N/A|NV)([,;|\\s]|$)");

    /** Reads up to the first row, or returns null if no line has the columns needed. */
    static @Nullable Heading find(Lines lines, Predicate<TableHeader> sufficient) {
        TableHeader best = null;
        byte[] bestLine = {};
        int above = 0;
        List<String> others = new ArrayList<>();
        for (int i = 0; i < MAX_LINES && lines.peek(); i++) {
            TableHeader header = TableHeader.of(lines, sufficient);
            if (header != null && (best == null || lines.first() != '#' || header.score() >= best.score())) {
                if (best != null) {
                    others.add(above, new String(bestLine, StandardCharsets.UTF_8));
                }
                best = header;
                bestLine = Arrays.copyOfRange(lines.bytes(), lines.start(), lines.end());
                above = others.size();
            } else if (best != null && !isAboveRows(lines, best)) {
                break;
            } else {
                others.add(lines.text(lines.start(), Math.min(lines.end(), lines.start() + 4096)));
            }
            lines.next();
        }
        return best == null ? null : new Heading(withUnits(best, others, above, lines), bestLine, others);
    }

    /** Reads up to the first row of a table that has no header. */
    static Heading given(Lines lines, List<String> names) {
        List<String> others = new ArrayList<>();
        while (others.size() < MAX_LINES && lines.peek() && (isComment(lines) || EventMarks.isMark(lines.text()))) {
            others.add(lines.text());
            lines.next();
        }
        TableHeader header = TableHeader.named(names, Cells.BLANKS);
        return new Heading(withUnits(header, others, others.size(), lines), new byte[0], others);
    }

    private static TableHeader withUnits(TableHeader header, List<String> others, int above, Lines lines) {
        List<Field> fields = header.fields();
        try {
            for (int i = 0; i < others.size(); i++) {
                boolean row = i == above && UnitLines.isRow(others.get(i));
                fields = UnitLines.apply(fields, others.get(i), row, header.separator());
            }
        } catch (IllegalArgumentException e) {
            throw lines.fault("above this line " + e.getMessage());
        }
        return new TableHeader(fields, header.separator());
    }

    static boolean isComment(Lines lines) {
        return lines.first() == '#' && !ERROR_CELL.matcher(lines.text()).lookingAt();
    }

    /** A comment, a rule, units or, after what may itself have been a title, more words without a number. */
    private static boolean isAboveRows(Lines lines, TableHeader header) {
        String line = lines.text();
        return isComment(lines)
                || RULE.matcher(line).matches()
                || UnitLines.isRow(line)
                || EventMarks.isMark(line)
                || (header.score() < 0.5 && WORD.matcher(line).lookingAt() && !line.matches(".*\\d.*"));
    }
}
