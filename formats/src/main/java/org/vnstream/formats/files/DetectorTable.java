package org.vnstream.formats.files;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Range;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Guess;
import org.vnstream.formats.columns.Unit;
import org.vnstream.formats.files.table.Table;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** What the tables of acceptance and of efficiency share: their header, their ranges, and the column efficiency. */
record DetectorTable(Table table, Lines lines, Map<Column, Integer> positions) {
    /** Where a range without an end ends. */
    private static final double OPEN = 1e9;

    /** Reads up to the first row. {@code what} is the kind of table, for an error. */
    static DetectorTable open(InputFile file, String name, String what, Column low, Column high) {
        Lines lines = file.lines();
        Table table = Table.find(lines, header -> header.has(low) && header.has(high) && header.has(Column.EFFICIENCY));
        if (table == null) {
            file.requireIntact();
            throw new VnstreamException(
                    "%s: %s needs a header that names the columns %s, %s and efficiency, but it starts with %s"
                            .formatted(
                                    name,
                                    what,
                                    low.title(),
                                    high.title(),
                                    Reasons.quote(file.head().get(0))));
        }
        Map<Column, Integer> positions = new EnumMap<>(Column.class);
        for (int i = 0; i < table.fields().size(); i++) {
            Guess guess = table.fields().get(i).guess();
            if (guess != null && guess.isLikely() && positions.put(guess.column(), i) != null) {
                throw lines.fault(
                        "the header above names the column " + guess.column().title() + " twice");
            }
        }
        return new DetectorTable(table, lines, positions);
    }

    private int position(Column column) {
        return Objects.requireNonNull(positions.get(column));
    }

    /** Whether the table lacks the column or this row leaves it blank. */
    boolean isEmpty(Column column) {
        return !positions.containsKey(column) || table.row().isEmpty(position(column));
    }

    String text(Column column) {
        return table.row().text(position(column));
    }

    Unit unit(Column column) {
        if (!positions.containsKey(column)) {
            return Unit.NONE;
        }
        Field field = table.fields().get(position(column));
        if (field.unit().suits(column)) {
            return field.unit();
        }
        if (!field.stem().equals(field.name()) && Stream.of(Unit.values()).anyMatch(unit -> unit.suits(column))) {
            throw lines.fault("the unit in " + field.name()
                    + " is not known. Give angles in radians or degrees, pt in GeV or MeV, and lengths in cm or mm");
        }
        return Unit.NONE;
    }

    private double number(Column column) {
        String text = text(column);
        if (text.endsWith("%") && (column == Column.EFFICIENCY || column.name().startsWith("CENTRALITY"))) {
            String digits = text.substring(0, text.length() - 1).strip();
            return table.row().number(position(column), digits + (column == Column.EFFICIENCY ? "e-2" : ""), true);
        }
        return table.row().number(position(column), true);
    }

    /** Moves to the next row, of which there may be {@code most}, and {@code read} have been. */
    boolean next(int read, int most) {
        if (!table.next()) {
            if (read == 0) {
                throw lines.fault("the table has no rows");
            }
            return false;
        }
        table.row().requireWhole();
        if (read == most) {
            throw lines.fault("the table has more than the limit of " + most + " rows");
        }
        return true;
    }

    double efficiency() {
        double value = finite(Column.EFFICIENCY);
        if (value < 0) {
            throw table.row().fault(position(Column.EFFICIENCY), "which is negative");
        }
        return value;
    }

    double finite(Column column) {
        double value = number(column);
        if (!Double.isFinite(value)) {
            throw table.row().fault(position(column), "which is not a finite number");
        }
        return value;
    }

    /** Null if the row has neither end. One that is blank or infinite is open. */
    @Nullable
    Range range(Column low, Column high) {
        if (positions.containsKey(low) != positions.containsKey(high)) {
            throw lines.fault("the table needs both " + low.title() + " and " + high.title() + ", or neither");
        }
        if (isEmpty(low) && isEmpty(high)) {
            return null;
        }
        Range range = new Range(edge(low, -OPEN), edge(high, OPEN));
        if (!(range.getLow() < range.getHigh())) {
            throw lines.fault(high.title() + " must be above " + low.title());
        }
        return range;
    }

    private double edge(Column column, double open) {
        double unit = Math.rint(1 / unit(column).factor());
        return isEmpty(column) ? open : Math.max(-OPEN, Math.min(OPEN, number(column) / unit));
    }
}
