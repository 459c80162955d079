package org.vnstream.formats.files;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Range;
import org.vnstream.avro.Sector;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Unit;
import org.vnstream.formats.files.ReadOptions.AngleUnit;
import org.vnstream.formats.files.SectorRows.Row;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.CellSectors;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/** Tables of a detector's efficiency in azimuth, with the columns phi_low, phi_high and efficiency. Rows
 * with the same ranges of eta, pt, vertex z and centrality, and the same charge and run, are a cell. */
public final class AcceptanceTables {
    /** A sector every tenth of a degree. */
    private static final int MAX_SECTORS = 3600;

    private static final int MAX_ROWS = 400_000;

    private static final AcceptanceCell WHOLE = new AcceptanceCell(null, null, null, null, List.of(), null);

    private AcceptanceTables() {}

    /**
     * Reads a table into ascending sectors from 0 to 2 pi. Its rows may be in any order and start at any angle.
     *
     * @throws VnstreamException if it is unreadable, or ambiguous in a way that the options do not settle
     */
    public static AcceptanceSpec read(Path path, ReadOptions options) {
        try (InputFile file = InputFile.open(path.toString())) {
            DetectorTable table =
                    DetectorTable.open(file, path.toString(), "an acceptance table", Column.PHI_LOW, Column.PHI_HIGH);
            Unit unit = table.unit(Column.PHI_LOW);
            Map<AcceptanceCell, List<Row>> byCell = readRows(table);
            boolean degrees =
                    inDegrees(byCell.values().stream().flatMap(List::stream).toList(), unit, options, table.lines());
            if (byCell.values().stream().flatMap(List::stream).allMatch(row -> row.efficiency() == 0)
                    && options.gaps() != ReadOptions.Gaps.FULL) {
                throw new VnstreamException(path + ": every efficiency is 0");
            }
            List<AcceptanceCell> cells = new ArrayList<>();
            for (Map.Entry<AcceptanceCell, List<Row>> entry : byCell.entrySet()) {
                List<Row> rows = degrees
                        ? entry.getValue().stream().map(Row::fromDegrees).toList()
                        : entry.getValue();
                List<Sector> sectors = new SectorRows(rows, options, table.lines()).sectors();
                if (byCell.size() == 1 && entry.getKey().equals(WHOLE)) {
                    return new AcceptanceSpec(AcceptanceKind.TABLE, sectors);
                }
                cells.add(Defaults.copyOf(entry.getKey()));
                CellSectors.set(cells.get(cells.size() - 1), sectors);
            }
            return new AcceptanceSpec(AcceptanceKind.TABLE, List.of(), cells);
        }
    }

    /** The cells have no efficiencies yet. */
    private static Map<AcceptanceCell, List<Row>> readRows(DetectorTable table) {
        Map<AcceptanceCell, List<Row>> byCell = new LinkedHashMap<>();
        for (int read = 0; table.next(read, MAX_ROWS); read++) {
            AcceptanceCell cell = new AcceptanceCell(
                    table.range(Column.ETA_LOW, Column.ETA_HIGH),
                    table.range(Column.PT_LOW, Column.PT_HIGH),
                    table.range(Column.VERTEX_Z_LOW, Column.VERTEX_Z_HIGH),
                    charge(table),
                    List.of(),
                    null,
                    table.range(Column.CENTRALITY_LOW, Column.CENTRALITY_HIGH),
                    table.isEmpty(Column.RUN) ? null : table.text(Column.RUN));
            List<Row> rows = byCell.computeIfAbsent(cell, unused -> new ArrayList<>());
            if (rows.size() == MAX_SECTORS) {
                throw table.lines().fault("the table has more than the limit of " + MAX_SECTORS + " sectors");
            }
            Row row = new Row(
                    table.finite(Column.PHI_LOW),
                    table.finite(Column.PHI_HIGH),
                    table.efficiency(),
                    table.lines().number());
            if (row.low() == row.high()) {
                throw table.lines().fault("the sector has no width");
            }
            rows.add(row);
        }
        return byCell;
    }

    private static @Nullable Integer charge(DetectorTable table) {
        if (table.isEmpty(Column.CHARGE)) {
            return null;
        }
        return switch (table.text(Column.CHARGE)) {
            case "+" -> 1;
            case "-" -> -1;
            default -> (int) Math.signum(table.finite(Column.CHARGE));
        };
    }

    private static boolean inDegrees(List<Row> rows, Unit unit, ReadOptions options, Lines lines) {
        if (unit != Unit.NONE) {
            return unit == Unit.DEGREE;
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

    /** Writes a table as CSV, in radians, so that it reads back to the same values. */
    public static void write(AcceptanceSpec acceptance, Path path) {
        if (acceptance.getKind() != AcceptanceKind.TABLE) {
            throw new IllegalArgumentException("only a table has sectors to write, not " + acceptance.getKind());
        }
        List<AcceptanceCell> cells = Objects.requireNonNullElse(acceptance.getCells(), List.of(WHOLE));
        Set<Column> columns = EnumSet.noneOf(Column.class);
        cells.forEach(cell -> columns.addAll(limits(cell).keySet()));
        try (Writer out = OutputFiles.create(path)) {
            out.write("phi_low,phi_high,efficiency"
                    + columns.stream().map(column -> "," + column.title()).collect(Collectors.joining()) + "\n");
            for (AcceptanceCell cell : cells) {
                Map<Column, Object> limits = limits(cell);
                String ending = columns.stream()
                        .map(column -> "," + limits.getOrDefault(column, ""))
                        .collect(Collectors.joining());
                for (Sector sector : acceptance.getCells() == null ? acceptance.getSectors() : CellSectors.of(cell)) {
                    out.write(sector.getPhiLow() + "," + sector.getPhiHigh() + "," + sector.getEfficiency() + ending
                            + "\n");
                }
            }
        } catch (IOException e) {
            throw OutputFiles.failure(path, e);
        }
    }

    private static Map<Column, Object> limits(AcceptanceCell cell) {
        Map<Column, Object> limits = new EnumMap<>(Column.class);
        putRange(limits, Column.ETA_LOW, Column.ETA_HIGH, cell.getEta());
        putRange(limits, Column.PT_LOW, Column.PT_HIGH, cell.getPt());
        putRange(limits, Column.VERTEX_Z_LOW, Column.VERTEX_Z_HIGH, cell.getVertexZ());
        putRange(limits, Column.CENTRALITY_LOW, Column.CENTRALITY_HIGH, cell.getCentrality());
        limits.compute(Column.CHARGE, (column, none) -> cell.getCharge());
        limits.compute(Column.RUN, (column, none) -> cell.getRun() == null ? null : quoted(cell.getRun()));
        return limits;
    }

    private static String quoted(String text) {
        return text.matches("[\\w.-]+") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private static void putRange(Map<Column, Object> limits, Column low, Column high, @Nullable Range range) {
        if (range != null) {
            limits.put(low, range.getLow());
            limits.put(high, range.getHigh());
        }
    }
}
