package org.vnstream.analysis.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.analysis.tiles.Tiling;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.ensemble.AcceptanceMeasurement;
import org.vnstream.schemas.CellSectors;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/** Measures the acceptance from events with random planes, after the cuts and rotation of a run's settings. */
public final class Calibration {
    /** In place of a number of sectors: each cell gets the most that its particles support. */
    public static final int AUTOMATIC = 0;

    private static final List<Integer> CHOICES = List.of(AcceptanceMeasurement.DEFAULT_SECTORS, 36, 24, 18, 12);

    /** Particles in a typical sector that give its efficiency to 3%. */
    private static final int WELL_KNOWN = 1000;

    /**
     * A table, and how well it is known.
     *
     * @param sectors how many the cells have
     * @param countingError the relative error of a typical sector from its number of particles, in the worst cell
     * @param chanceFlow the mean flow vector that so few events have by chance, in the worst run and range of centrality. The
     *     table takes it for acceptance
     * @param thinCells cells that are declared dead, since they have too few particles to be measured
     */
    public record Table(
            AcceptanceSpec acceptance,
            IntSummaryStatistics sectors,
            double countingError,
            double chanceFlow,
            int thinCells) {}

    private final RequiredColumns required = new RequiredColumns();
    private final Selection selection;
    private final Selected selected = new Selected();
    private final Tiling tiling;
    private final CellEdges edges;
    private final int sectors;

    /** The cells of one run. With {@code --by-run}, every run has the same ones. */
    private final List<AcceptanceCell> cellsOfRun;

    /** For each run, a measurement of each cell. Unless runs are measured apart, all are under an empty name. */
    private final Map<String, List<AcceptanceMeasurement>> byRun = new LinkedHashMap<>();

    /** The chance flow of each run and range of centrality, since each of those is measured from its own events. */
    private final Map<List<Object>, ChanceFlow> chanceFlows = new HashMap<>();

    private long events;
    private long outside;

    /** Throws a {@link VnstreamException} for an invalid cut or cell, or unless there are 4 to 720 sectors. */
    public Calibration(RunSettings settings, CellEdges edges, int sectors) {
        this.edges = edges;
        this.sectors = sectors;
        cellsOfRun = edges.cells();
        RunSettings cuts = Defaults.copyOf(settings);
        cuts.setEfficiency(null);
        required.add(!edges.eta().isEmpty(), "--eta-cells", Column.ETA);
        required.add(!edges.pt().isEmpty(), "--pt-cells", Column.PT);
        required.add(!edges.vertexZ().isEmpty(), "--vertex-z-cells", Column.VERTEX_Z);
        required.add(!edges.centrality().isEmpty(), "--centrality-cells", Column.CENTRALITY);
        required.add(edges.byCharge(), "--by-charge", Column.CHARGE);
        selection = new Selection(
                cuts, new Detector(new AcceptanceSpec(AcceptanceKind.TABLE, List.of(), cellsOfRun)), required);
        tiling = new Tiling(selection, Regions.NONE, cell -> 0);
        // A trial measurement refuses a wrong number of sectors before the first event is read.
        newMeasurement();
    }

    private AcceptanceMeasurement newMeasurement() {
        return explained(() -> new AcceptanceMeasurement(sectors == AUTOMATIC ? CHOICES.get(0) : sectors));
    }

    /** Throws a {@link VnstreamException} that names the option, if the event lacks a column that one needs, or its run is one too many. */
    public void requireColumns(Event event) {
        required.check(event);
        measurementsOf(event);
    }

    private String runOf(Event event) {
        return edges.byRun() ? Columns.runOf(event) : "";
    }

    private List<AcceptanceMeasurement> measurementsOf(Event event) {
        return byRun.computeIfAbsent(runOf(event), run -> {
            if ((byRun.size() + 1) * cellsOfRun.size() > Detector.MAX_CELLS) {
                throw new VnstreamException("with --by-run these files make more than the limit of "
                        + Detector.MAX_CELLS + " cells: calibrate fewer runs at a time, or with fewer cells");
            }
            return Stream.generate(this::newMeasurement)
                    .limit(cellsOfRun.size())
                    .toList();
        });
    }

    /** Adds an event. Throws a {@link VnstreamException} if it is invalid or lacks a column. */
    public void add(Event event) {
        Columns columns = new Columns(event);
        required.check(event);
        selected.select(columns, tiling);
        double rotation = selection.rotation(event);
        Particles particles = selected.particles;
        List<AcceptanceMeasurement> measurements = measurementsOf(event);
        for (int i = 0; i < particles.size(); i++) {
            measurements.get(particles.cell(i)).add(particles.phi(i) + rotation, particles.weight(i));
        }
        outside += selected.dropped[Cut.NO_CELL.index()];
        events++;
        if (particles.size() > 0) {
            Range centrality = cellsOfRun.get(particles.cell(0)).getCentrality();
            chanceFlows
                    .computeIfAbsent(Arrays.asList(runOf(event), centrality), unused -> new ChanceFlow())
                    .add(particles);
        }
    }

    public long events() {
        return events;
    }

    /** The particles measured so far. */
    public long particles() {
        return byRun.values().stream()
                .flatMap(List::stream)
                .mapToLong(AcceptanceMeasurement::particles)
                .sum();
    }

    /** The particles that passed the cuts and lie in no cell. */
    public long outside() {
        return outside;
    }

    /** The table, with 0 for a dead sector. Throws a {@link VnstreamException} for too few particles. */
    public Table table() {
        if (byRun.isEmpty()) {
            throw new VnstreamException("too few particles to measure the acceptance: there is no event");
        }
        List<String> runs = List.copyOf(byRun.keySet());
        List<AcceptanceMeasurement> chosen = byRun.values().stream()
                .flatMap(List::stream)
                .map(this::supported)
                .toList();
        List<AcceptanceMeasurement> measured =
                chosen.stream().filter(AcceptanceMeasurement::isEnough).toList();
        // If no cell has enough particles, the fullest one throws here, with a message that says how many are needed.
        List<Sector> fullest =
                sectors(Collections.max(chosen, Comparator.comparingLong(AcceptanceMeasurement::typical)));
        List<AcceptanceCell> filled = new ArrayList<>();
        int thin = 0;
        for (int c = 0; c < chosen.size(); c++) {
            AcceptanceMeasurement own = chosen.get(c);
            AcceptanceCell cell = Defaults.copyOf(cellsOfRun.get(c % cellsOfRun.size()));
            cell.setRun(edges.byRun() ? runs.get(c / cellsOfRun.size()) : null);
            CellSectors.set(
                    cell,
                    own.isEnough()
                            ? levelled(sectors(own), own.typical())
                            : List.of(new Sector(0.0, Azimuth.TURN, 0.0)));
            if (own.particles() > 0 || !Objects.equals(cell.getCharge(), 0)) {
                filled.add(cell);
                thin += own.isEnough() ? 0 : 1;
            }
        }
        boolean whole = edges.equals(CellEdges.NONE);
        return new Table(
                new AcceptanceSpec(AcceptanceKind.TABLE, whole ? fullest : List.of(), whole ? null : filled),
                measured.stream().mapToInt(one -> one.sectors().size()).summaryStatistics(),
                1
                        / Math.sqrt((double) measured.stream()
                                .mapToLong(AcceptanceMeasurement::typical)
                                .min()
                                .orElseThrow()),
                chanceFlows.values().stream()
                        .mapToDouble(ChanceFlow::size)
                        .max()
                        .orElseThrow(),
                thin);
    }

    private AcceptanceMeasurement supported(AcceptanceMeasurement fine) {
        return sectors != AUTOMATIC
                ? fine
                : CHOICES.stream()
                        .map(fine::coarsened)
                        .filter(one -> one.typical() >= WELL_KNOWN)
                        .findFirst()
                        .orElseGet(() -> fine.coarsened(CHOICES.get(CHOICES.size() - 1)));
    }

    /**
     * Scales a cell so that its healthy sectors have a mean of 1. With its best one at 1, a cell with fewer particles
     * would get larger weights from noise alone, and flow that depends on pt would shift.
     */
    private static List<Sector> levelled(List<Sector> sectors, long typical) {
        double[] live = sectors.stream()
                .mapToDouble(Sector::getEfficiency)
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        double floor = live[live.length * 3 / 4] * (1 - 4 / Math.sqrt((double) typical));
        double level =
                Arrays.stream(live).filter(value -> value >= floor).average().orElseThrow();
        sectors.forEach(sector -> sector.setEfficiency(sector.getEfficiency() / level));
        return sectors;
    }

    private static List<Sector> sectors(AcceptanceMeasurement measurement) {
        List<Acceptance.Sector> measured = explained(measurement::sectors);
        double noise = 4 * Math.sqrt(2.0 / (double) measurement.typical());
        return IntStream.range(0, measured.size())
                .mapToObj(i -> {
                    Acceptance.Sector sector = measured.get(i);
                    double before =
                            measured.get(Math.floorMod(i - 1, measured.size())).efficiency();
                    double after = measured.get((i + 1) % measured.size()).efficiency();
                    // A hole ends somewhere inside this sector. No one efficiency describes that, and leaving it out is
                    // exact.
                    boolean edge =
                            Math.min(before, after) == 0 && sector.efficiency() < (1 - noise) * Math.max(before, after);
                    return new Sector(sector.low(), sector.high(), edge ? 0 : sector.efficiency());
                })
                .toList();
    }

    private static <T> T explained(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }
}
