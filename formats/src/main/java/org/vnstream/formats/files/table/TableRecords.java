package org.vnstream.formats.files.table;

import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.columns.Texts;
import org.vnstream.formats.columns.Unit;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.expression.Expression;

/** The rows of an event table. A column whose first cell is in brackets holds lists. */
public final class TableRecords implements Records {

    private static final Pattern NUMBER = Pattern.compile("[-+\u2212]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
    private static final Pattern OTHER_NUMBER = Pattern.compile("(?i)[-+]?(nan|inf|infinity)|[\\d.,]+\\s*%");

    private static final Pattern LIST =
            Pattern.compile("(?s)(?:array\\()?[\\[{](.*?)[\\]}](?:,\\s*dtype=\\w+\\)|\\))?");
    private static final Pattern ITEM = Pattern.compile("(?:np\\.\\w++\\()?([^\\s,;()]++)");

    private final Lines lines;
    private final Table table;
    private final Row row;
    private final Notes notes;
    private final List<Field> fields;
    private final boolean[] lists;

    /** The column for the lines that give an event's weight, after the table's own. */
    private final int weightField;

    private @Nullable Boolean pending;
    private boolean checked;
    private boolean ended;
    private long rows;

    private TableRecords(Lines lines, Table table, Notes notes) {
        this.lines = lines;
        this.table = table.withLeads();
        row = table.row();
        this.notes = notes;
        weightField = table.fields().size();
        lists = new boolean[weightField];
        boolean hasRow = table.next();
        pending = hasRow;
        List<Field> found = new ArrayList<>();
        for (int i = 0; i < weightField; i++) {
            String cell = hasRow ? row.text(i) : "";
            lists[i] = LIST.matcher(cell).matches();
            boolean numeric = lists[i]
                    || cell.isEmpty()
                    || NUMBER.matcher(cell).matches()
                    || OTHER_NUMBER.matcher(cell).matches()
                    || Texts.CLASS.matcher(cell).matches();
            String type = numeric ? "number" : Field.TEXT;
            Field field = table.fields().get(i);
            // Dates are read as milliseconds.
            field = !numeric && field.isLikely(Column.TIME) ? field.in(Unit.MILLISECOND) : field;
            found.add(field.holding(type, lists[i] ? List.of(Field.VARIABLE) : List.of(), true));
        }
        if (!Double.isNaN(table.marks().weight())
                && found.stream().noneMatch(field -> field.isLikely(Column.EVENT_WEIGHT))) {
            found.add(Field.named(Column.EVENT_WEIGHT.title()));
        }
        fields = List.copyOf(found);
    }

    /**
     * How to open a table that starts with these lines, or null if it is none. A header with an event column and an
     * azimuth goes before one with an azimuth, and that before any other line of words above a row of numbers.
     */
    public static @Nullable BiFunction<Lines, Notes, Records> opener(Supplier<Lines> head, ColumnOptions options) {
        if (!options.header().isEmpty()) {
            return (lines, notes) -> new TableRecords(lines, Table.given(lines, options.header()), notes);
        }
        List<Predicate<TableHeader>> tests = List.of(
                header -> header.has(Column.EVENT) && options.findAzimuth(header.fields()),
                header -> header.hasOnlyWords() && options.findAzimuth(header.fields()),
                header -> header.hasOnlyWords() && header.fields().size() > 1);
        for (int i = 0; i < tests.size(); i++) {
            Predicate<TableHeader> test = tests.get(i);
            Table table = Table.find(head.get(), test);
            if (table != null && (i == 0 || hasNumbers(table, i == 1))) {
                return (lines, notes) ->
                        new TableRecords(lines, Objects.requireNonNull(Table.find(lines, test)), notes);
            }
        }
        return null;
    }

    /**
     * Whether the first row is full and has a number or a list. Where the head of the file holds no whole row, the
     * answer is {@code likely}.
     */
    private static boolean hasNumbers(Table table, boolean likely) {
        try {
            return table.withLeads().next()
                    ? table.row().isFull()
                            && IntStream.range(0, table.fields().size())
                                    .mapToObj(table.row()::text)
                                    .anyMatch(cell -> NUMBER.matcher(cell).matches()
                                            || LIST.matcher(cell).matches())
                    : likely;
        } catch (VnstreamException e) {
            return likely;
        }
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public boolean next() {
        boolean more = pending != null ? pending : table.next();
        pending = null;
        checked = false;
        rows++;
        if (!more && !ended) {
            ended = true;
            boolean numbered = fields.stream().anyMatch(field -> field.isLikely(Column.EVENT));
            notes.count(
                    "events that have a line of their own and no row, left out",
                    numbered ? 0 : table.marks().empty());
            notes.count("comments between the rows, passed over", table.comments());
            LeadingLines leads = table.leads();
            notes.count(
                    "events that are led by lines of another width, none of whose numbers is the count of their rows",
                    leads == null ? 0 : leads.uncounted());
        }
        return more;
    }

    @Override
    public void read(int field, Reading reading, Values into) {
        if (!checked) {
            row.requireWhole();
            checked = true;
        }
        if (field == weightField) {
            into.add(table.marks().weight());
        } else if (reading == Reading.HINT) {
            readHint(field, into);
        } else if (lists[field]) {
            readList(field, into);
        } else if (row.isEmpty(field)) {
            into.add(Double.NaN);
        } else {
            into.add(
                    switch (reading) {
                        case FAST, HINT -> row.number(field, false);
                        case EXACT -> row.number(field, true);
                        case CODE -> code(field);
                        case TIME -> time(field);
                        case PERCENT -> percent(field);
                    });
        }
    }

    private void readHint(int field, Values into) {
        try {
            if (lists[field]) {
                readList(field, into);
            } else {
                into.add(row.number(field, false));
            }
        } catch (VnstreamException e) {
            into.add(Double.NaN);
        }
    }

    private void readList(int field, Values into) {
        Matcher list = LIST.matcher(row.text(field));
        if (list.matches()) {
            for (Matcher item = ITEM.matcher(list.group(1)); item.find(); ) {
                if (item.group(1).equals("...")) {
                    throw row.fault(
                            field, "a list that was shortened with ... when it was written. Write it with tolist()");
                }
                into.add(row.number(field, item.group(1), false));
            }
        } else if (!row.isEmpty(field) || !lines.terminated()) {
            throw row.fault(
                    field, lines.terminated() ? "which is not a list in brackets" : "where the file is cut off");
        }
    }

    /** Tables also have text such as "pi+" or "good" where a code could stand. */
    private double code(int field) {
        double whole = row.digits(field);
        if (!Double.isNaN(whole)) {
            return whole;
        }
        String text = row.text(field);
        return NUMBER.matcher(text).matches() ? row.number(field, true) : Expression.Text.code(text);
    }

    private double percent(int field) {
        String text = row.text(field);
        Matcher range = Texts.CLASS.matcher(text);
        if (range.matches()) {
            notes.say("a centrality class such as 0-5% is taken as its middle");
            return (row.number(field, range.group(1), true) + row.number(field, range.group(2), true)) / 2;
        }
        return row.number(field, text.replaceFirst("\\s*%$", ""), true);
    }

    private double time(int field) {
        String text = row.text(field);
        if (NUMBER.matcher(text).matches()) {
            return row.number(field, true);
        }
        try {
            return (double) Texts.time(text).toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            throw row.fault(field, "which is neither ISO 8601 (2025-11-30T14:05:00Z) nor a time since 1970");
        }
    }

    @Override
    public long whole(int field) {
        return row.integer(field);
    }

    @Override
    public String text(int field) {
        return field == weightField ? "" : row.text(field);
    }

    @Override
    public boolean isBlank(int field) {
        boolean blank = field != weightField && row.isEmpty(field);
        if (blank && !lines.terminated()) {
            throw lines.fault("the file is cut off inside a row");
        }
        return blank;
    }

    @Override
    public long stretch() {
        return table.marks().stretch();
    }

    @Override
    public long number(boolean whole) {
        return whole ? rows - 1 : table.marks().number();
    }

    @Override
    public long place() {
        return lines.number();
    }

    @Override
    public VnstreamException fault(long place, String cause) {
        return lines.fault(place, cause);
    }

    @Override
    public String name() {
        return lines.name();
    }
}
