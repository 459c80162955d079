package org.vnstream.formats.files.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.VnstreamException;

/** The rows of a table as people save them. It finds them among the headers, comments and marks of events. */
public final class Table {
    /** What TTree::Scan prints around its rows. */
    private static final Pattern SCAN_NOISE =
            Pattern.compile("\\*+|==> .*|Type <CR> to continue[^*]*|\\(long long\\) \\d+|root \\[.*");

    private final Lines lines;
    private final Row row;
    private final Predicate<TableHeader> sufficient;
    private final List<Field> fields;
    private final EventMarks marks = new EventMarks();

    private final List<String> knownNames;
    private Heading heading;

    private long lastLine;

    private long comments;
    private @Nullable LeadingLines leads;

    private Table(Lines lines, Heading heading, Predicate<TableHeader> sufficient) {
        this.lines = lines;
        this.heading = heading;
        this.sufficient = sufficient;

        fields = heading.header().fields();
        row = new Row(lines, fields);
        knownNames = fields.stream()
                .filter(Row::isNeeded)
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

    /** Goes on under a heading. */
    private void adopt(Heading next) {
        heading = next;

        next.others().forEach(line -> marks.take(line.strip()));
        row.adopt(next);
        lastLine = lines.number() - 1;
    }

    /** Lets lines of another width lead each event, if the first row comes after such and no column numbers the events. */
    Table withLeads() {
        if (heading.header().has(Column.EVENT) || row.separator() == Cells.SCAN) {
            return this;
        }
        while (lines.peek() && (Heading.isComment(lines) || !row.mayBeRow())) {
            lines.next();
            if (!isBetweenRows()) {
                leads = leads == null ? new LeadingLines(lines, marks, row.width()) : leads;
                leads.learn();
            }
        }
        if (leads != null) {
            row.fitFirstRow();
            lastLine = lines.number() - 1;
        }
        return this;
    }

    /** The lines that lead the events, if any do. */
    @Nullable
    LeadingLines leads() {
        return leads;
    }

    /** The columns of the first header. */
    public List<Field> fields() {
        return fields;
    }

    /** The row that {@link #next} has moved to. It is always the same object. */
    public Row row() {
        return row;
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
            boolean filled = (numeric || !isBetweenRows()) && split();
            lastLine = lines.number();
            if (filled && (leads == null || !leads.take(row.isFull()))) {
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
            return row.separator() == Cells.SCAN && SCAN_NOISE.matcher(line).matches();
        }
        if (UnitLines.changes(fields, line, row.separator())) {
            throw lines.fault("this comment gives other units than the rows above had. Name joined files one by one");
        }
        comments++;
        return true;
    }

    /** Returns false if the row is empty, which is as a blank line. */
    private boolean split() {
        boolean filled = row.split();
        if (!filled) {
            marks.gap();
        }
        return filled;
    }
}
