package org.vnstream.producer.files;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.producer.files.text.Decimals;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.schemas.VnstreamException;

/** The rows of a table as people save them: finds the header and the separator, and reads cells by column. */
final class Table {
    /** Lines in which the header must come. */
    private static final int MAX_PREAMBLE = 200;

    /** A line that holds no word of two letters is no title. */
    private static final Pattern WORD = Pattern.compile("\\p{L}{2}");

    private static final Pattern RULE = Pattern.compile("[-=+|:;,\\s\"]*");

    /** What a spreadsheet leaves in a cell that it could not compute, such as #DIV/0! or #N/A. */
    private static final Pattern ERROR_CELL = Pattern.compile("#([A-Z/0]+[!?]|N/A|NV)([,;|\\s]|$)");

    private final Lines lines;
    private final Cells cells;
    private final TableHeader header;
    private final byte[] headerLine;
    private final int[] positions = new int[Column.values().length];
    private char separator;
    private int width;
    private byte[] scratch = new byte[64];
    private long lineWithPoint;
    private long lineWithComma;

    private Table(Lines lines, TableHeader header, byte[] headerLine) {
        this.lines = lines;
        this.header = header;
        this.headerLine = headerLine;
        cells = new Cells(lines);
        separator = header.separator();
        width = header.width();
        int shift = lines.peek() ? fitFirstRow() : 0;
        for (Column column : Column.values()) {
            positions[index(column)] = header.has(column) ? header.position(column) + shift : -1;
        }
    }

    /** Reads up to the first row, or returns null if no line has the columns needed. */
    static @Nullable Table find(Lines lines, Predicate<TableHeader> sufficient) {
        TableHeader best = null;
        byte[] bestLine = {};
        for (int i = 0; i < MAX_PREAMBLE && lines.peek(); i++) {
            TableHeader header = TableHeader.of(lines, sufficient);
            if (header != null && (best == null || lines.first() != '#' || header.score() >= best.score())) {
                best = header;
                bestLine = Arrays.copyOfRange(lines.bytes(), lines.start(), lines.end());
            } else if (best != null && !isAboveRows(lines, best)) {
                break;
            }
            lines.next();
        }
        return best == null ? null : new Table(lines, best, bestLine);
    }

    private static boolean isComment(Lines lines) {
        return lines.first() == '#' && !ERROR_CELL.matcher(lines.text()).lookingAt();
    }

    /** A comment, a rule or, after what may itself have been a title, more words without a number. */
    private static boolean isAboveRows(Lines lines, TableHeader header) {
        String line = lines.text();
        return isComment(lines)
                || RULE.matcher(line).matches()
                || (header.score() < 0.5 && WORD.matcher(line).lookingAt() && !line.matches(".*\\d.*"));
    }

    /** Settles the rows' separator, which numpy does not apply to the header. Returns the cells before the first. */
    private int fitFirstRow() {
        if (cells.split(separator, 0) && cells.count() == 1) {
            for (char other : Cells.SEPARATORS.toCharArray()) {
                if (cells.split(other, 0) && cells.filled() == width) {
                    separator = other;
                    break;
                }
            }
        }
        // pandas and R leave the index without a name, and between blanks nothing marks its place.
        boolean blanks = separator == Cells.BLANKS || separator == '\t';
        if (blanks
                && cells.split(separator, 0)
                && cells.filled() == width + 1
                && cells.text(0).matches("\\d+")) {
            width++;
            return 1;
        }
        return 0;
    }

    /** The header, once it is known to name no column twice. */
    TableHeader header() {
        Column doubled = header.doubled();
        if (doubled != null) {
            throw lines.fault("the header above names the column " + doubled.title() + " twice");
        }
        return header;
    }

    /** Moves to the next row, past comments, empty rows and repeats of the header. */
    boolean next() {
        while (lines.next()) {
            if (isComment(lines) || isHeaderAgain()) {
                continue;
            }
            long line = lines.number();
            while (!cells.split(separator, 0)) {
                if (lines.number() - line > 100 || !lines.extend()) {
                    throw lines.fault(line, "a quote is opened and never closed");
                }
            }
            if (cells.filled() > 0) {
                return true;
            }
        }
        return false;
    }

    private boolean isHeaderAgain() {
        int from = lines.end() - headerLine.length;
        int mark = from - lines.start();
        return (mark == 0 || (mark == 3 && lines.first() == (byte) 0xef)) // a joined file's byte-order mark
                && Arrays.equals(lines.bytes(), from, lines.end(), headerLine, 0, headerLine.length);
    }

    /** Fails unless the row has a cell for each column. */
    void requireWholeRow() {
        if (cells.filled() > width) {
            throw lines.fault("the row has " + cells.filled() + " cells, but the header has " + width
                    + (separator == ',' ? ". Decimal commas need quotes, or semicolons between the cells" : ""));
        }
        if (!lines.terminated() && cells.count() < width) {
            throw lines.fault("the file is cut off inside a row");
        }
        for (int i = 0; cells.count() < width && i < positions.length; i++) {
            if (positions[i] >= cells.count() || separator == Cells.BLANKS) {
                throw lines.fault("the row has " + cells.count() + " cells, but the header has " + width + ": "
                        + Lines.quote(lines.text()));
            }
        }
    }

    @SuppressWarnings("EnumOrdinal") // an EnumMap would box a position for every cell
    private static int index(Column column) {
        return column.ordinal();
    }

    boolean has(Column column) {
        return positions[index(column)] >= 0;
    }

    /** Whether the table lacks the column or this row leaves it blank. */
    boolean isEmpty(Column column) {
        return !has(column) || cells.isEmpty(positions[index(column)]);
    }

    String text(Column column) {
        return cells.text(positions[index(column)]);
    }

    /** A number for a float column. An empty cell is NaN, as pandas writes it. */
    double number(Column column) {
        return parse(column, false);
    }

    /** A number to the last digit of a double. */
    double exactNumber(Column column) {
        return parse(column, true);
    }

    private double parse(Column column, boolean exact) {
        int cell = positions[index(column)];
        if (cells.isEmpty(cell)) {
            return Double.NaN;
        }
        byte[] bytes = lines.bytes();
        int from = cells.start(cell);
        int to = cells.end(cell);
        if (bytes[from] < 0 || bytes[from] == ' ' || !Decimals.isDigit(bytes[to - 1])) {
            bytes = plain(column).getBytes(StandardCharsets.UTF_8);
            from = 0;
            to = bytes.length;
        }
        int mark = from;
        while (mark < to && bytes[mark] != '.' && bytes[mark] != ',') {
            mark++;
        }
        if (mark < to && bytes[mark] == ',') {
            scratch = scratch.length < to - from ? new byte[to - from] : scratch;
            System.arraycopy(bytes, from, scratch, 0, to - from);
            scratch[mark - from] = '.';
            bytes = scratch;
            to -= from;
            from = 0;
            lineWithComma = lines.number();
        } else if (mark < to) {
            lineWithPoint = lines.number();
        }
        try {
            double value = exact ? Decimals.exact(bytes, from, to) : Decimals.parse(bytes, from, to);
            if (lineWithComma > 0 && lineWithPoint > 0) {
                throw fault(
                        column,
                        "but line " + lineWithPoint + " has a decimal point and line " + lineWithComma
                                + " a comma. Use one of them throughout, and no separator for thousands");
            }
            return value;
        } catch (NumberFormatException e) {
            throw fault(column, "which is not a number");
        }
    }

    /** The cell without the typography that spreadsheets add. */
    private String plain(Column column) {
        String text = text(column).replace('\u2212', '-');
        if (text.endsWith("%") && (column == Column.EFFICIENCY || column.name().startsWith("CENTRALITY"))) {
            return text.substring(0, text.length() - 1).strip() + (column == Column.EFFICIENCY ? "e-2" : "");
        }
        return text;
    }

    /** A whole number, which numpy and pandas may have written as a float. */
    long integer(Column column) {
        if (isEmpty(column)) {
            throw lines.fault("the row has no " + column.title());
        }
        int cell = positions[index(column)];
        byte[] bytes = lines.bytes();
        int end = cells.end(cell);
        int i = bytes[cells.start(cell)] == '-' ? cells.start(cell) + 1 : cells.start(cell);
        while (i < end && Decimals.isDigit(bytes[i])) {
            i++;
        }
        if (i == end) {
            try {
                return Decimals.integer(bytes, cells.start(cell), end);
            } catch (NumberFormatException e) {
                throw fault(column, "which is not a whole number of 64 bits");
            }
        }
        double value = number(column);
        if (!(Math.abs(value - Math.rint(value)) <= 2 * Math.ulp(value) && Math.abs(value) < 1e15)) {
            throw fault(column, "which is not a whole number");
        }
        return Math.round(value);
    }

    /** An error that names the line, the column and the cell. */
    VnstreamException fault(Column column, String cause) {
        return lines.fault(column.title() + " is " + Lines.quote(text(column)) + ", " + cause);
    }
}
