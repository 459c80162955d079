package org.vnstream.formats.files.table;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The current row of a {@link Table}. Cells are read by the place of their column among the table's fields. */
public final class Row {
    /** Lines that a quoted cell may span. */
    private static final int MAX_CELL_LINES = 1000;

    private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}([,.]\\d{3})+");

    private final Lines lines;
    private final Cells cells;
    private final CellNumbers numbers;
    private final List<Field> fields;
    private final int[] positions;
    private char separator;
    private int width;

    /** Whether the names of the columns come from an option, and not from a line. */
    private boolean given;

    Row(Lines lines, List<Field> fields) {
        this.lines = lines;
        this.fields = fields;
        cells = new Cells(lines);
        numbers = new CellNumbers(lines);
        positions = new int[fields.size()];
    }

    static boolean isNeeded(Field field) {
        return field.guess() != null
                && !Column.OF_EXPRESSIONS.contains(field.guess().column());
    }

    /** Lays out the rows under a heading, which in joined files may have the columns in another order. */
    void adopt(Heading heading) {
        List<Field> now = heading.header().fields();
        separator = heading.header().separator();
        width = now.size();
        given = heading.line().length == 0;
        int shift = lines.peek() ? fitFirstRow() : 0;
        for (int i = 0; i < positions.length; i++) {
            Field field = fields.get(i);
            int at = now.equals(fields)
                    ? i
                    : IntStream.range(0, now.size())
                            .filter(k -> now.get(k).fit(field.stem()) % 2 == 0)
                            .findFirst()
                            .orElse(-1);
            if (at >= 0
                    && now.get(at).unit() != field.unit()
                    && now.get(at).unit().factor() != field.unit().factor()) {
                throw lines.fault("the header above gives " + field.name()
                        + " another unit than the first. Name the joined files one by one");
            }
            positions[i] = at < 0 ? -1 : at + shift;
        }
    }

    /** Settles the rows' separator, which numpy does not apply to the header. Returns the cells before the first. */
    int fitFirstRow() {
        if (given || (cells.split(separator, 0) && cells.count() == 1)) {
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
                && !given
                && cells.split(separator, 0)
                && cells.filled() == width + 1
                && cells.text(0).matches("\\d+")) {
            width++;
            return 1;
        }
        return 0;
    }

    /** Whether the line that has been peeked at can be the first row. */
    boolean mayBeRow() {
        if (!cells.split(separator, 0)
                || cells.filled() == 0
                || isFull()
                || (!given && cells.count() < width && hasAllThatIsNeeded())) {
            return true;
        }
        return (given || cells.count() == 1)
                && Cells.SEPARATORS.chars().anyMatch(other -> cells.split((char) other, 0) && cells.filled() == width);
    }

    /** Whether a row that ends early lacks only cells that may be left off. */
    private boolean hasAllThatIsNeeded() {
        return separator != Cells.BLANKS
                && IntStream.range(0, positions.length)
                        .noneMatch(i -> positions[i] >= cells.count() && isNeeded(fields.get(i)));
    }

    char separator() {
        return separator;
    }

    int width() {
        return width;
    }

    /** Takes the current line. Returns false if the row is empty. */
    boolean split() {
        long line = lines.number();
        while (!cells.split(separator, 0)) {
            if (lines.number() - line > MAX_CELL_LINES || !lines.extend()) {
                throw lines.fault(line, "a quote is opened and never closed");
            }
        }
        return cells.filled() > 0;
    }

    /** Whether the row has as many cells as the header. */
    boolean isFull() {
        return cells.count() >= width && cells.filled() <= width;
    }

    /** Fails if the row has too many cells, or so few that they cannot be placed. */
    public void requireWhole() {
        if (cells.filled() > width) {
            throw lines.fault("the row has " + cells.filled() + " cells, but the header has " + width
                    + (separator == ',' ? ". Decimal commas need quotes, or semicolons between the cells" : ""));
        }
        if (cells.count() >= width) {
            return;
        }
        if (!lines.terminated()) {
            throw lines.fault("the file is cut off inside a row");
        }
        if (!hasAllThatIsNeeded()) {
            throw lines.fault("the row has " + cells.count() + " cells, but the header has " + width + ": "
                    + Reasons.quote(lines.text()));
        }
    }

    private int cell(int field) {
        if (positions[field] < 0) {
            throw lines.fault("the last header above lacks the column "
                    + fields.get(field).name());
        }
        return positions[field];
    }

    public boolean isEmpty(int field) {
        return cells.isEmpty(cell(field));
    }

    public String text(int field) {
        return cells.text(cell(field));
    }

    /** Whether the cell starts and ends as a number does. */
    private boolean looksNumeric(int field) {
        int cell = cell(field);
        byte first = lines.bytes()[cells.start(cell)];
        return first >= '+' && first <= '9' && Decimals.isDigit(lines.bytes()[cells.end(cell) - 1]);
    }

    /** The value of a cell that holds only a sign and a few digits, or else NaN. */
    double digits(int field) {
        int cell = cell(field);
        byte[] bytes = lines.bytes();
        int first = cells.start(cell) + (bytes[cells.start(cell)] == '-' ? 1 : 0);
        int i = first;
        while (i < cells.end(cell) && Decimals.isDigit(bytes[i])) {
            i++;
        }
        return i == cells.end(cell) && i > first ? Decimals.parse(bytes, cells.start(cell), i) : Double.NaN;
    }

    /** A number, to the precision of a float unless it is to be exact. An empty cell is NaN, as pandas writes it. */
    public double number(int field, boolean exact) {
        int cell = cell(field);
        if (cells.isEmpty(cell)) {
            return Double.NaN;
        }
        if (!looksNumeric(field)) {
            return number(field, text(field), exact);
        }
        try {
            return checked(field, numbers.parse(lines.bytes(), cells.start(cell), cells.end(cell), exact));
        } catch (NumberFormatException e) {
            throw fault(field, "which is not a number");
        }
    }

    /** The number in a part of a cell. True is 1 and false is 0. */
    public double number(int field, String part, boolean exact) {
        if (part.equalsIgnoreCase("true") || part.equalsIgnoreCase("false")) {
            return part.equalsIgnoreCase("true") ? 1 : 0;
        }
        try {
            return checked(field, numbers.parse(part, exact));
        } catch (NumberFormatException e) {
            throw fault(field, "which is not a number");
        }
    }

    private double checked(int field, double value) {
        String conflict = numbers.conflict();
        if (conflict != null) {
            throw fault(field, conflict);
        }
        return value;
    }

    /** A whole number, which numpy and pandas may have written as a float. */
    long integer(int field) {
        int cell = cell(field);
        if (!lines.terminated() && cells.count() < width && cell >= cells.count() - 1) {
            throw lines.fault("the file is cut off inside a row");
        }
        if (cells.isEmpty(cell)) {
            requireWhole();
            throw lines.fault("the row has no " + fields.get(field).name());
        }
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
                throw fault(field, "which is not a whole number of 64 bits");
            }
        }
        // A point and three zeros is also how printf writes a whole number.
        if (end - i >= 4
                && (bytes[i] == ',' || end - i > 4)
                && THOUSANDS.matcher(text(field)).matches()) {
            throw fault(field, "which may have a separator for thousands. Write it with digits only");
        }
        double value = number(field, false);
        if (!(Math.abs(value - Math.rint(value)) <= 2 * Math.ulp(value) && Math.abs(value) < 1e15)) {
            throw fault(field, "which is not a whole number");
        }
        return Math.round(value);
    }

    /** An error that names the line, the column and the cell. */
    public VnstreamException fault(int field, String cause) {
        return lines.fault(fields.get(field).name() + " is " + Reasons.quote(text(field)) + ", " + cause);
    }
}
