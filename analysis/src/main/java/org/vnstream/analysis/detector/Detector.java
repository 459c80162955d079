package org.vnstream.analysis.detector;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.estimator.Acceptance;
import org.vnstream.schemas.VnstreamException;

/** The acceptance in azimuth of each cell of the detector. A table without cells is one cell that holds everything. */
public final class Detector {
    /** A particle that no cell holds. */
    public static final int NO_CELL = -1;

    public static final int MAX_CELLS = 4096;

    private final List<Acceptance> cells;

    /** An {@link Acceptance} cannot be dead all round, so such a cell has a uniform one in its place. */
    private final BitSet whollyDead = new BitSet();

    private final @Nullable CellGrid grid;
    private final boolean dead;

    /** Null is a perfect detector. Throws a {@link VnstreamException} if a table is not a valid one. */
    public Detector(@Nullable AcceptanceSpec spec) {
        if (spec == null || spec.getCells() == null) {
            cells = List.of(Acceptances.of(spec));
            grid = null;
        } else {
            List<AcceptanceCell> given = spec.getCells();
            if (given.isEmpty() || given.size() > MAX_CELLS) {
                throw new VnstreamException("an acceptance has 1 to " + MAX_CELLS + " cells, not " + given.size());
            }
            grid = gridOf(given);
            double best = given.stream()
                    .flatMap(cell -> cell.getEfficiencies().stream())
                    .reduce(1f, Math::max);
            List<Acceptance> tables = new ArrayList<>();
            for (AcceptanceCell cell : given) {
                boolean none = cell.getEfficiencies().stream().allMatch(efficiency -> efficiency == 0);
                whollyDead.set(tables.size(), none);
                tables.add(none ? Acceptance.uniform() : Acceptances.of(cell, 1 / best));
            }
            cells = List.copyOf(tables);
            if (whollyDead.cardinality() == cells.size()) {
                throw new VnstreamException("every cell of the acceptance is dead");
            }
        }
        dead = cells.stream().anyMatch(Acceptance::hasDeadSector);
    }

    private static CellGrid gridOf(List<AcceptanceCell> cells) {
        return new CellGrid(
                "the acceptance",
                cells.stream()
                        .map(cell -> List.of(
                                Interval.of("a cell's eta", cell.getEta()),
                                Interval.of("a cell's pt", cell.getPt()),
                                Interval.of("a cell's vertex_z", cell.getVertexZ()),
                                Interval.ofCharge("a cell's charge", cell.getCharge())))
                        .toList());
    }

    public void require(String option, RequiredColumns required) {
        List<Column> columns = List.of(Column.ETA, Column.PT, Column.VERTEX_Z, Column.CHARGE);
        for (int d = 0; grid != null && d < columns.size(); d++) {
            required.add(grid.uses(d), option, columns.get(d));
        }
    }

    public List<Acceptance> cells() {
        return cells;
    }

    public boolean isPerfect() {
        return grid == null && cells.get(0).isUniform();
    }

    /** Whether a cell that is otherwise alive has a dead sector. */
    public boolean hasDeadSector() {
        return dead;
    }

    /** The index of a particle's cell, or {@link #NO_CELL}. */
    public int cellOf(float eta, float pt, float vertexZ, float charge) {
        return grid == null ? 0 : grid.find(eta, pt, vertexZ, Columns.sign(charge));
    }

    /** Adds the edges of its cells. */
    public void divide(Divisions divisions) {
        if (grid != null) {
            grid.divide(divisions, Quantity.ETA, Quantity.PT, Quantity.VERTEX_Z);
        }
    }

    public boolean isWhollyDead(int cell) {
        return whollyDead.get(cell);
    }

    public double efficiency(int cell, double phi) {
        return whollyDead.get(cell) ? 0 : cells.get(cell).efficiency(phi);
    }
}
