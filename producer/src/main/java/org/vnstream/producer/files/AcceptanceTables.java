package org.vnstream.producer.files;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Sector;
import org.vnstream.producer.files.ReadOptions.AngleUnit;
import org.vnstream.producer.files.SectorRows.Row;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.schemas.VnstreamException;

/** Tables of a detector's efficiency in azimuth, with the columns phi_low, phi_high and efficiency. */
public final class AcceptanceTables {
    /** A sector every tenth of a degree. */
    private static final int MAX_ROWS = 3600;

    private static final List<Column> COLUMNS = List.of(Column.PHI_LOW, Column.PHI_HIGH, Column.EFFICIENCY);

    private AcceptanceTables() {}

    /**
     * Reads a table into ascending sectors from 0 to 2 pi. Its rows may be in any order and start at any angle.
     *
     * @throws VnstreamException if it is unreadable, or ambiguous in a way that the options do not settle
     */
    public static AcceptanceSpec read(Path path, ReadOptions options) {
        try (InputFile file = InputFile.open(path.toString())) {
            Lines lines = file.lines();
            Table table = Table.find(lines, header -> COLUMNS.stream().allMatch(header::has));
            if (table == null) {
                file.requireIntact();
                throw new VnstreamException(
                        path + ": an acceptance table needs a header that names the columns phi_low,"
                                + " phi_high and efficiency, but it starts with "
                                + Lines.quote(file.head().get(0)));
            }
            String unit = table.header().unit(Column.PHI_LOW);
            List<Row> rows = readRows(table, lines);
            if (inDegrees(rows, unit, options, lines)) {
                rows = rows.stream().map(Row::fromDegrees).toList();
            }
            List<Sector> sectors = new SectorRows(rows, options, lines).sectors();
            if (sectors.stream().allMatch(sector -> sector.getEfficiency() == 0)) {
                throw new VnstreamException(path + ": every efficiency is 0");
            }
            return new AcceptanceSpec(AcceptanceKind.TABLE, sectors);
        }
    }

    private static List<Row> readRows(Table table, Lines lines) {
        List<Row> rows = new ArrayList<>();
        while (table.next()) {
            table.requireWholeRow();
            if (rows.size() == MAX_ROWS) {
                throw lines.fault("the table has more than the limit of " + MAX_ROWS + " sectors");
            }
            Row row = new Row(
                    finite(table, Column.PHI_LOW),
                    finite(table, Column.PHI_HIGH),
                    finite(table, Column.EFFICIENCY),
                    lines.number());
            if (row.efficiency() < 0) {
                throw table.fault(Column.EFFICIENCY, "which is negative");
            }
            if (row.low() == row.high()) {
                throw lines.fault("the sector has no width");
            }
            rows.add(row);
        }
        if (rows.isEmpty()) {
            throw lines.fault("the table has no sectors");
        }
        return rows;
    }

    private static double finite(Table table, Column column) {
        double value = table.exactNumber(column);
        if (!Double.isFinite(value)) {
            throw table.fault(column, "which is not a finite number");
        }
        return value;
    }

    private static boolean inDegrees(List<Row> rows, String unit, ReadOptions options, Lines lines) {
        if (!unit.isEmpty()) {
            return unit.equals("deg");
        }
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Row row : rows) {
            low = Math.min(low, Math.min(row.low(), row.high()));
            high = Math.max(high, Math.max(row.low(), row.high()));
            if (options.angleUnit() == AngleUnit.AUTO && Math.max(-low, high) > 3 * Math.PI) {
                throw lines.fault(
                        row.line(),
                        "the angles look like degrees. Give --angle-unit degrees, or name the"
                                + " columns phi_low_deg and phi_high_deg");
            }
        }
        // The option may be meant for the events: a table that spans 2 pi is in radians.
        return options.angleUnit() == AngleUnit.DEGREES && Math.abs(high - low - 2 * Math.PI) > SectorRows.ROUNDING;
    }

    /** Writes the sectors of a table as CSV, in radians, so that they read back to the same values. */
    public static void write(AcceptanceSpec acceptance, Path path) {
        if (acceptance.getKind() != AcceptanceKind.TABLE) {
            throw new IllegalArgumentException("only a table has sectors to write, not " + acceptance.getKind());
        }
        try (Writer out = OutputFiles.create(path)) {
            out.write("phi_low,phi_high,efficiency\n");
            for (Sector sector : acceptance.getSectors()) {
                out.write(sector.getPhiLow() + "," + sector.getPhiHigh() + "," + sector.getEfficiency() + "\n");
            }
        } catch (IOException e) {
            throw OutputFiles.failure(path, e);
        }
    }
}
