package org.vnstream.producer.files;

import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Range;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.schemas.VnstreamException;

/** What the tables of acceptance and of efficiency share: their header, their ranges, and the column efficiency. */
record DetectorTable(Table table, Lines lines) {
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
                                    Lines.quote(file.head().get(0))));
        }
        return new DetectorTable(table, lines);
    }

    /** Moves to the next row, of which there may be {@code most}, and {@code read} have been. */
    boolean next(int read, int most) {
        if (!table.next()) {
            if (read == 0) {
                throw lines.fault("the table has no rows");
            }
            return false;
        }
        table.requireWholeRow();
        if (read == most) {
            throw lines.fault("the table has more than the limit of " + most + " rows");
        }
        return true;
    }

    double efficiency() {
        double value = finite(Column.EFFICIENCY);
        if (value < 0) {
            throw table.fault(Column.EFFICIENCY, "which is negative");
        }
        return value;
    }

    double finite(Column column) {
        double value = table.exactNumber(column);
        if (!Double.isFinite(value)) {
            throw table.fault(column, "which is not a finite number");
        }
        return value;
    }

    /** Null if the row has neither end. One that is blank or infinite is open. */
    @Nullable
    Range range(Column low, Column high) {
        if (table.has(low) != table.has(high)) {
            throw lines.fault("the table needs both " + low.title() + " and " + high.title() + ", or neither");
        }
        if (table.isEmpty(low) && table.isEmpty(high)) {
            return null;
        }
        Range range = new Range(edge(low, -OPEN), edge(high, OPEN));
        if (!(range.getLow() < range.getHigh())) {
            throw lines.fault(high.title() + " must be above " + low.title());
        }
        return range;
    }

    private double edge(Column column, double open) {
        double unit = table.header().unit(column).equals("mev") ? 1000 : 1;
        return table.isEmpty(column) ? open : Math.max(-OPEN, Math.min(OPEN, table.exactNumber(column) / unit));
    }
}
