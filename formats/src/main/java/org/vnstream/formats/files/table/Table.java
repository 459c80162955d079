package org.vnstream.formats.files.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The rows of a table as people save them. Cells are read by the place of their column among the {@link #fields}. */
public final class Table {
    /** Lines that a quoted cell may span. */
    private static final int MAX_CELL_LINES = 1000;

    private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}([,.]\\d{3})+");

    /** What TTree::Scan prints around its rows. */
    private static final Pattern SCAN_NOISE =
            Pattern.compile("\\*+|==> .*|Type <CR> to continue[^*]*|\\(long long\\) \\d+|root \\[.*");

    private final Lines lines;
    private final Cells cells;
    private final CellNumbers numbers;
    private final Predicate<TableHeader> sufficient;
    private final List<Field> fields;
    private final EventMarks marks = new EventMarks();
    private final int[] positions;
    private final List<String> knownNames;
    private Heading heading;
    private char separator;
    private int width;
    private long lastLine;

    private long comments;
    private @Nullable Leads leads;

    private Table(Lines lines, Heading heading, Predicate<TableHeader> sufficient) {
        this.lines = lines;
        this.heading = heading;
        this.sufficient = sufficient;
        cells = new Cells(lines);
        numbers = new CellNumbers(lines);
        fields = heading.header().fields();
        positions = new int[fields.size()];
        knownNames = fields.stream()
                .filter(Table::isNeeded)
                .map(field -> field.stem().toLowerCase(Locale.ROOT))
                .toList();
        adopt(heading);
    }

    /** Reads up to the first row, or returns null if no line has the columns needed. */
    public static @Nullable Table find(Lines lines, Predicate<TableHeader> sufficient) {
        Heading heading = Heading.find(lines, sufficient);
        return heading == null ? null : new Table(lines, heading, sufficient);
    }

    /** A table without a header. */
    static Table given(Lines lines, List<String> names) {
        return new Table(lines, Heading.given(lines, names), header -> false);
    }

    private static boolean isNeeded(Field field) {
        return field.guess() != null
                && !Column.OF_EXPRESSIONS.contains(field.guess().column());
    }

    /** Goes on under a heading, which in joined files may have the columns in another order. */
    private void adopt(Heading next) {
        heading = next;
        List<Field> now = next.header().fields();
        separator = next.header().separator();
        width = now.size();
        next.others().forEach(line -> marks.take(line.strip()));
        int shift = lines.peek() ? fitFirstRow() : 0;
        lastLine = lines.number() - 1;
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
    private int fitFirstRow() {
        boolean given = heading.line().length == 0;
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

    /** Lets lines of another width lead each event, if the first row comes after such and no column numbers the events. */
    Table withLeads() {
        if (heading.header().has(Column.EVENT) || separator == Cells.SCAN) {
            return this;
        }
        while (lines.peek() && (Heading.isComment(lines) || !mayBeRow())) {
            lines.next();
            if (!isBetweenRows()) {
                leads = leads == null ? new Leads(lines, marks, width) : leads;
                leads.learn();
            }
        }
        if (leads != null) {
            fitFirstRow();
            lastLine = lines.number() - 1;
        }
        return this;
    }

    private boolean mayBeRow() {
        boolean given = heading.line().length == 0;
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

    /** The lines that lead the events, if any do. */
    @Nullable
    Leads leads() {
        return leads;
    }

    /** The columns of the first header. */
    public List<Field> fields() {
        return fields;
    }

    EventMarks marks() {
        return marks;
    }

    /** Moves to the next row, past comments, empty rows and further headers. */
    public boolean next() {
        VnstreamException found = leads == null ? null : leads.fault();
        if (found != null) {
            throw found;
        }
        while (lines.peek()) {
            if (lines.number() > lastLine + 1) {
                marks.gap();
            }
            byte first = lines.first();
            boolean numeric = Decimals.isDigit(first) || first == '-';
            if (!numeric && isHeader()) {
                marks.gap();
                adopt(Objects.requireNonNull(Heading.find(lines, this::isLikeHeader)));
                continue;
            }
            lines.next();
            boolean row = (numeric || !isBetweenRows()) && split();
            lastLine = lines.number();
            if (row && (leads == null || !leads.take(isFull()))) {
                marks.row();
                return true;
            }
            if (leads != null && leads.fault() != null) {
                return false;
            }
        }
        if (leads != null) {
            leads.end();
        }
        return lines.next();
    }

    private boolean isHeader() {
        if (isHeaderAgain()) {
            return false;
        }
        String line = lines.text().toLowerCase(Locale.ROOT);
        return knownNames.stream().anyMatch(line::contains) && TableHeader.of(lines, this::isLikeHeader) != null;
    }

    private boolean isLikeHeader(TableHeader header) {
        long shared = header.fields().stream()
                .filter(one -> fields.stream().anyMatch(other -> other.fit(one.stem()) >= 0))
                .count();
        return header.hasOnlyWords() && 2 * shared > header.fields().size() && sufficient.test(header);
    }

    private boolean isHeaderAgain() {
        byte[] header = heading.line();
        int from = lines.end() - header.length;
        int mark = from - lines.start();
        return header.length > 0
                && (mark == 0 || (mark == 3 && lines.first() == (byte) 0xef)) // a joined file's byte-order mark
                && Arrays.equals(lines.bytes(), from, lines.end(), header, 0, header.length);
    }

    /** The comments between rows that told nothing. */
    long comments() {
        return comments;
    }

    private boolean isBetweenRows() {
        if (isHeaderAgain()) {
            marks.gap();
            return true;
        }
        String line = lines.text();
        if (marks.take(line) || heading.others().contains(lines.text(lines.start(), lines.end()))) {
            return true;
        }
        if (!Heading.isComment(lines)) {
            return separator == Cells.SCAN && SCAN_NOISE.matcher(line).matches();
        }
        if (UnitLines.changes(fields, line, separator)) {
            throw lines.fault("this comment gives other units than the rows above had. Name joined files one by one");
        }
        comments++;
        return true;
    }

    /** Returns false if the row is empty. */
    private boolean split() {
        long line = lines.number();
        while (!cells.split(separator, 0)) {
            if (lines.number() - line > MAX_CELL_LINES || !lines.extend()) {
                throw lines.fault(line, "a quote is opened and never closed");
            }
        }
        if (cells.filled() == 0) {
            marks.gap();
        }
        return cells.filled() > 0;
    }

    /** Whether the row has as many cells as the header. */
    boolean isFull() {
        return cells.count() >= width && cells.filled() <= width;
    }

    /** Fails if the row has too many cells, or so few that they cannot be placed. */
    public void requireWholeRow() {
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
            requireWholeRow();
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
