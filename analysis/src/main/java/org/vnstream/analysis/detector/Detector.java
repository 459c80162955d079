package org.vnstream.analysis.detector;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.estimator.Acceptance;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/** The acceptance in azimuth of each cell of the detector. A table without cells is one cell that holds everything. */
public final class Detector {
    /** A particle that no cell holds. */
    public static final int NO_CELL = -1;

    public static final int MAX_CELLS = 4096;

    /** The dimension of the grid that follows η, pt and vertex z. */
    private static final int CENTRALITY = 3;

    /** The shared detectors, each with the digest of its table. A detector never changes, so any thread may use it. */
    private static final Map<Detector, UUID> IN_USE = new WeakHashMap<>();

    private final List<Acceptance> cells;

    /** An {@link Acceptance} cannot be dead all round, so such a cell has a uniform one in its place. */
    private final BitSet whollyDead = new BitSet();

    private final @Nullable CellGrid grid;

    /** The runs that cells name, each with its coordinate in the grid. */
    private final Map<String, Integer> runs = new LinkedHashMap<>();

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

    /**
     * A detector that is shared by all who ask for the same table. Each task of a processor would otherwise hold
     * megabytes of its own.
     */
    public static Detector shared(@Nullable AcceptanceSpec spec) {
        if (spec == null || spec.getCells() == null) {
            return new Detector(spec);
        }
        RunSettings holder = Defaults.settings();
        holder.setAcceptance(spec);
        UUID digest = UUID.nameUUIDFromBytes(RecordCodec.encode(new RunStart("", holder, false)));
        synchronized (IN_USE) {
            return IN_USE.entrySet().stream()
                    .filter(known -> known.getValue().equals(digest))
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .orElseGet(() -> {
                        Detector made = new Detector(spec);
                        IN_USE.put(made, digest);
                        return made;
                    });
        }
    }

    private CellGrid gridOf(List<AcceptanceCell> cells) {
        return new CellGrid(
                "the acceptance",
                cells.stream()
                        .map(cell -> List.of(
                                Interval.of("a cell's eta", cell.getEta()),
                                Interval.of("a cell's pt", cell.getPt()),
                                Interval.of("a cell's vertex_z", cell.getVertexZ()),
                                Interval.of("a cell's centrality", cell.getCentrality()),
                                Interval.ofCharge("a cell's charge", cell.getCharge()),
                                rangeOf(cell.getRun())))
                        .toList());
    }

    private Interval rangeOf(@Nullable String run) {
        if (run == null) {
            return Interval.ALL;
        }
        runs.putIfAbsent(run, runs.size());
        return new Interval(indexOf(run), indexOf(run) + 1);
    }

    /** The runs that it has cells for. It is empty if it holds for any run. */
    public Set<String> runs() {
        return Collections.unmodifiableSet(runs.keySet());
    }

    /** A run's place among the {@link #runs}, or −1. */
    public int indexOf(String run) {
        return runs.getOrDefault(run, -1);
    }

    public void require(String option, RequiredColumns required) {
        List<Column> columns = List.of(Column.ETA, Column.PT, Column.VERTEX_Z, Column.CENTRALITY, Column.CHARGE);
        required.addRuns(runs());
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
    public int cellOf(float eta, float pt, float vertexZ, float centrality, float charge, String run) {
        return grid == null ? 0 : grid.find(eta, pt, vertexZ, centrality, Columns.sign(charge), indexOf(run));
    }

    /** The cells that such a particle can be in, in any run and at any centrality. */
    public IntStream cellsOf(float eta, float pt, float vertexZ, float charge) {
        IntStream.Builder found = IntStream.builder();
        for (float centrality : grid == null ? new float[1] : grid.samples(CENTRALITY)) {
            for (String run : runs.isEmpty() ? Set.of("") : runs.keySet()) {
                found.add(cellOf(eta, pt, vertexZ, centrality, charge, run));
            }
        }
        return found.build().filter(cell -> cell != NO_CELL);
    }

    /** Adds the edges of its cells. */
    public void divide(Divisions divisions) {
        if (grid != null) {
            grid.divide(divisions, Quantity.ETA, Quantity.PT, Quantity.VERTEX_Z, Quantity.CENTRALITY);
        }
    }

    public boolean isWhollyDead(int cell) {
        return whollyDead.get(cell);
    }

    public double efficiency(int cell, double phi) {
        return whollyDead.get(cell) ? 0 : cells.get(cell).efficiency(phi);
    }
}
