package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;

/**
 * Particles by η and φ over some events, and how they scatter from event to event. Events without η have one ring.
 *
 * @param counts by ring and sector
 * @param sectorScatter what flow adds to the relative variance of a sector's count in one event
 * @param ringScatter what the moving vertex adds to that of each ring's
 * @param perEvent ΣM² / (ΣM)², which turns such a variance in one event into that of the mean
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record OccupancyMap(
        double events, double[] counts, double sectorScatter, double[] ringScatter, double perEvent) {
    public static final int SECTORS = Patches.SECTORS;
    public static final int RINGS = Rings.EDGES.ranges();
    static final int BY_SECTOR = 2;
    static final int BY_RING = BY_SECTOR + 3 * SECTORS;
    static final int BY_CELL = BY_RING + 3 * RINGS;

    /** A cell may change by its declared factor to this power, because a measured efficiency is a little off. */
    private static final double LEEWAY = 1.2;

    /** An expectation stands for this many times the particles that it is compared with, so that it has no noise. */
    private static final double EXACT = 1e4;

    /**
     * Reads the vector of {@link MapWatch}: the events, ΣM², then Σc, ΣcM and Σc² for the count c of each sector, and if
     * events have η the same for each ring, and each cell's count.
     */
    static OccupancyMap of(double[] vector, boolean withEta) {
        double[] counts = new double[(withEta ? RINGS : 1) * SECTORS];
        Arrays.setAll(counts, cell -> vector[withEta ? BY_CELL + cell : BY_SECTOR + 3 * cell]);
        double total = IntStream.range(0, SECTORS)
                .mapToDouble(sector -> vector[BY_SECTOR + 3 * sector])
                .sum();
        double[] ringScatter = new double[counts.length / SECTORS];
        Arrays.setAll(ringScatter, ring -> withEta ? scatter(vector, BY_RING + 3 * ring, 1, total) : 0);
        return new OccupancyMap(
                vector[0],
                counts,
                scatter(vector, BY_SECTOR, SECTORS, total),
                ringScatter,
                vector[1] / (total * total));
    }

    /** The same, with η if the vector has that. */
    public static OccupancyMap of(double[] vector) {
        return of(vector, hasEta(vector));
    }

    static boolean hasEta(double[] vector) {
        return vector.length > BY_RING;
    }

    public int rings() {
        return counts.length / SECTORS;
    }

    /** The sectors, rings and patches whose share differs from that in another map by at least so much, worst first. */
    public List<Deviation> differencesFrom(OccupancyMap other, double least) {
        return new MapScan(this, other, least).deviations().stream().skip(1).toList();
    }

    /** By ring, the particles in a cell of efficiency 1, as the cells that are not left out give it. */
    public double[] levels(double[] declared, BitSet leftOut) {
        double[] levels = new double[rings()];
        Arrays.setAll(levels, ring -> {
            int[] cells = IntStream.range(ring * SECTORS, (ring + 1) * SECTORS)
                    .filter(cell -> !leftOut.get(cell))
                    .toArray();
            double live =
                    Arrays.stream(cells).mapToDouble(cell -> declared[cell]).sum();
            return live > 0
                    ? Arrays.stream(cells).mapToDouble(cell -> counts[cell]).sum() / live
                    : 0;
        });
        return levels;
    }

    /** The particles in an area over those that a declared map and the rest of its rings give. NaN if there are none. */
    public double ratioIn(Area area, double[] declared) {
        Range phi = Objects.requireNonNullElse(area.getPhi(), new Range(0.0, 360.0));
        BitSet inside = new BitSet();
        for (int cell = 0; cell < counts.length; cell++) {
            double eta = (Rings.EDGES.low(cell / SECTORS) + Rings.EDGES.high(cell / SECTORS)) / 2;
            double beyondLow = ((cell % SECTORS + 0.5) * 360 / SECTORS - phi.getLow() + 360) % 360;
            inside.set(
                    cell,
                    beyondLow < phi.getHigh() - phi.getLow()
                            && (area.getEta() == null
                                    || (eta > area.getEta().getLow()
                                            && eta < area.getEta().getHigh())));
        }
        double[] levels = levels(declared, inside);
        return inside.stream().mapToDouble(cell -> counts[cell]).sum()
                / inside.stream()
                        .mapToDouble(cell -> levels[cell / SECTORS] * declared[cell])
                        .sum();
    }

    /** Where it differs from a declared map, each ring with its own level. The cells that are left out take no part. */
    public List<Deviation> differencesFrom(double[] declared, BitSet leftOut, double least) {
        double[] levels = levels(declared, leftOut);
        OccupancyMap seen = with(cell -> leftOut.get(cell) ? 0 : counts[cell], perEvent);
        return Arrays.stream(levels).sum() > 0
                ? seen.differencesFrom(
                        with(cell -> leftOut.get(cell) ? 0 : EXACT * levels[cell / SECTORS] * declared[cell], 0), least)
                : List.of();
    }

    /**
     * This baseline as a change of the acceptance leaves it. A table may describe a loss that the baseline had too. So a
     * cell may have changed as declared, not at all, or by anything between, and is moved that far towards what is seen.
     */
    OccupancyMap after(DeclaredChange declared, OccupancyMap seen) {
        if (declared.before().length == 0) {
            return this;
        }
        double[] factors = new double[counts.length];
        Arrays.setAll(factors, cell -> declared.factor(cell, rings() > 1));
        double inBase = 0;
        double inSeen = 0;
        for (int cell = 0; cell < counts.length; cell++) {
            // The cells that have changed least say best how many particles the two have.
            double weight = Math.max(0, 1 - 3 * Math.abs(factors[cell] - 1)) + 1e-6;
            inBase += weight * counts[cell];
            inSeen += weight * seen.counts[cell];
        }
        double scale = inSeen > 0 ? inBase / inSeen : 0;
        return with(
                cell -> {
                    double shown = scale * seen.counts[cell];
                    double moved = counts[cell] * Math.pow(factors[cell], LEEWAY);
                    return factors[cell] < 0
                            ? shown
                            : Math.max(Math.min(counts[cell], moved), Math.min(Math.max(counts[cell], moved), shown));
                },
                perEvent);
    }

    private OccupancyMap with(IntToDoubleFunction count, double ownPerEvent) {
        return new OccupancyMap(
                events,
                IntStream.range(0, counts.length).mapToDouble(count).toArray(),
                sectorScatter,
                ringScatter,
                ownPerEvent);
    }

    /** The relative variance of some bins' counts from event to event, beyond that which counting alone gives. */
    private static double scatter(double[] vector, int first, int bins, double total) {
        double excess = 0;
        double scale = 0;
        for (int at = first; at < first + 3 * bins; at += 3) {
            double share = vector[at] / total;
            excess +=
                    vector[at + 2] - 2 * share * vector[at + 1] + share * share * vector[1] - vector[at] * (1 - share);
            scale += share * share * vector[1];
        }
        return excess > 0 && scale > 0 ? excess / scale : 0;
    }
}
