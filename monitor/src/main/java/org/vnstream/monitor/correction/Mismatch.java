package org.vnstream.monitor.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Harmonic;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.OccupancyMap;
import org.vnstream.schemas.VnstreamException;

/**
 * Where a measured map differs from the declared one, and what makes up for that. Patches are masked, which loses particles
 * and is exact. Whole sectors get their measured efficiency, unless they are nearly dead.
 */
final class Mismatch {
    private static final int SECTORS = OccupancyMap.SECTORS;
    private static final double DEGREES = 360.0 / SECTORS;
    private static final int MOST_PARTS = 8;
    private static final double LEAST_CHANGE = 0.03;
    private static final double CHANCE = 1e-3;

    /** A sector beside a fault is part of it from this many errors on. */
    private static final double BESIDE = 2.5;

    /** The weights of a weaker sector would add more noise than its particles are worth. */
    private static final double DEAD = 0.2;

    /** A smaller step inside a sector leaves a mean flow vector of 0.001 at most. */
    private static final double STEEP = 0.3;

    /** Particles in a healthy sector that give its efficiency to 3%. */
    private static final int WELL_KNOWN = 1000;

    /** The same if every sector is measured. Their noise then leaves a mean flow vector of about 0.002. */
    private static final int WELL_KNOWN_ALL_ROUND = 7000;

    /**
     * The healthy sectors count as uneven if their flow vector at some order has a χ² above this. It has two degrees of
     * freedom.
     */
    private static final double UNEVEN = 16;

    private final OccupancyMap seen;
    private final double[] declared;
    private final BitSet masked = new BitSet();
    private final BitSet affected = new BitSet();

    final List<Area> masks = new ArrayList<>();

    /** By sector, the factor on its declared efficiency. */
    final Map<Area, Double> factors = new LinkedHashMap<>();

    /** Throws a {@link VnstreamException} if the map has too few particles. */
    Mismatch(OccupancyMap seen, double[] declared) {
        this.seen = new OccupancyMap(
                seen.events(), seen.counts().clone(), seen.sectorScatter(), seen.ringScatter(), seen.perEvent());
        this.declared = declared;
        BitSet found = new BitSet();
        for (int part = 0; part < MOST_PARTS; part++) {
            Optional<Area> area = this.seen.differencesFrom(declared, found, LEAST_CHANGE).stream()
                    .findFirst()
                    .filter(deviation -> deviation.chance() < CHANCE)
                    .map(Deviation::area)
                    .filter(place -> place.getPhi() != null);
            area.ifPresent(place -> take(place, found));
            if (area.isEmpty()) {
                break;
            }
        }
        measureSectors();
    }

    private void take(Area area, BitSet found) {
        int first = (int) Math.round(area.getPhi().getLow() / DEGREES);
        int end = (int) Math.round(area.getPhi().getHigh() / DEGREES);
        if (area.getEta() == null) {
            IntStream.range(first, end).forEach(sector -> affected.set(sector % SECTORS));
            found.or(cells(first - 1, end + 1, 0, seen.rings()));
            return;
        }
        // A ring's sectors are known in pairs, and a fault's edge seldom falls on that of a bin.
        int low = Math.max(0, Rings.of((float) area.getEta().getLow() + 1e-3f) - 1);
        int high = Math.min(seen.rings(), Rings.of((float) area.getEta().getHigh() + 1e-3f) + 1);
        first = 2 * Math.floorDiv(first, 2);
        end = 2 * Math.floorDiv(end + 1, 2);
        found.or(cells(first - 2, end + 2, low, high));
        evenOut(cells(first - 2, end + 2, 0, seen.rings()));
        first -= Math.abs(ratio(cells(first - 2, first, low, high), found).pull()) > BESIDE ? 2 : 0;
        end += Math.abs(ratio(cells(end, end + 2, low, high), found).pull()) > BESIDE ? 2 : 0;
        masked.or(cells(first, end, low, high));
        masks.add(new Area(range(first, end), new Range(Rings.EDGES.low(low), Rings.EDGES.high(high - 1))));
    }

    /**
     * Divides the count of each pair of sectors again, by their declared efficiencies. A summary has a ring's counts
     * only by pairs, which {@link SteadyStretch#mapOf} divides as all rings together are divided. Beside a patch, that
     * would carry the patch's edge into the healthy rings.
     */
    private void evenOut(BitSet cells) {
        double[] counts = seen.counts();
        cells.stream()
                .filter(cell -> cell % 2 == 0 && declared[cell] + declared[cell + 1] > 0)
                .forEach(cell -> {
                    double level = (counts[cell] + counts[cell + 1]) / (declared[cell] + declared[cell + 1]);
                    counts[cell] = level * declared[cell];
                    counts[cell + 1] = level * declared[cell + 1];
                });
    }

    private void measureSectors() {
        BitSet notHealthy = (BitSet) masked.clone();
        affected.stream().forEach(sector -> notHealthy.or(cells(sector - 1, sector + 2, 0, seen.rings())));
        if (notHealthy.cardinality() > 0.75 * seen.counts().length) {
            notHealthy.clear();
        }
        Ratio[] ratios = new Ratio[SECTORS];
        Arrays.setAll(ratios, sector -> {
            BitSet own = cells(sector, sector + 1, 0, seen.rings());
            own.andNot(masked);
            return ratio(own, notHealthy);
        });
        BitSet changed = (BitSet) affected.clone();
        for (int sector = 0; sector < SECTORS; sector++) {
            boolean beside = affected.get((sector + 1) % SECTORS) || affected.get((sector + SECTORS - 1) % SECTORS);
            changed.set(sector, changed.get(sector) || (beside && Math.abs(ratios[sector].pull()) > BESIDE));
        }
        boolean allRound = isUneven(ratios, changed);
        double particles =
                Arrays.stream(ratios).mapToDouble(Ratio::expected).max().orElseThrow();
        if (particles < (allRound ? WELL_KNOWN_ALL_ROUND : WELL_KNOWN)) {
            throw new VnstreamException(
                    "too few particles have come to measure the acceptance: try again when more windows have closed");
        }
        BitSet dead = new BitSet();
        for (int sector = 0; sector < SECTORS; sector++) {
            Ratio own = ratios[sector];
            if (changed.get(sector) && (own.value() < DEAD || holdsEdge(sector, ratios))) {
                dead.set(sector);
            } else if ((allRound || changed.get(sector)) && own.value() >= DEAD && own.expected() > 0) {
                factors.put(new Area(range(sector, sector + 1), null), own.value());
            }
        }
        maskRuns(dead);
    }

    /**
     * A deep loss ends somewhere inside a sector. No one efficiency describes that, and leaving it out is exact. Beside a
     * steep step, only a sector that is like the next two on one side is known to be even.
     */
    private static boolean holdsEdge(int sector, Ratio[] ratios) {
        Ratio own = ratios[sector];
        IntToDoubleFunction difference = step -> {
            Ratio other = ratios[Math.floorMod(sector + step, SECTORS)];
            return other.expected() > 0 ? Math.abs(own.value() - other.value()) : 0;
        };
        double noise = BESIDE * Math.sqrt(2 * own.value() / own.expected());
        return IntStream.of(-1, 1).anyMatch(step -> difference.applyAsDouble(step) > STEEP)
                && IntStream.of(-1, 1)
                        .noneMatch(step ->
                                Math.max(difference.applyAsDouble(step), difference.applyAsDouble(2 * step)) < noise);
    }

    /** Whether the sectors that seem healthy one by one still make a flow vector together, as a smooth unevenness does. */
    private static boolean isUneven(Ratio[] ratios, BitSet changed) {
        return IntStream.rangeClosed(1, Harmonic.MAX_ORDER).anyMatch(n -> {
            double x = 0;
            double y = 0;
            double count = 0;
            for (int sector = changed.nextClearBit(0); sector < SECTORS; sector = changed.nextClearBit(sector + 1)) {
                x += ratios[sector].pull() * Math.cos(n * sector * Azimuth.TURN / SECTORS);
                y += ratios[sector].pull() * Math.sin(n * sector * Azimuth.TURN / SECTORS);
                count++;
            }
            // Flow makes neighbouring sectors scatter together, which at its own orders is as large as counting.
            return 2 * (x * x + y * y) / count > UNEVEN * ratios[0].coherence();
        });
    }

    /** One mask for each run of dead sectors, which may pass 0°. */
    private void maskRuns(BitSet dead) {
        for (int first = dead.nextSetBit(0); first >= 0; first = dead.nextSetBit(first + 1)) {
            int end = first;
            while (!dead.get((first + SECTORS - 1) % SECTORS) && dead.get(end % SECTORS)) {
                end++;
            }
            if (end > first) {
                masks.add(new Area(range(first, end), null));
            }
        }
    }

    /**
     * The particles of some cells against those that their declared efficiency gives.
     *
     * @param coherence the variance of a sum over all sectors at one order, over that of independent sectors
     */
    private record Ratio(double particles, double expected, double coherence) {
        double value() {
            return expected > 0 ? particles / expected : 1;
        }

        double pull() {
            return expected > 0
                    ? (particles - expected) / Math.sqrt(expected * (1 + (coherence - 1) * 2 / SECTORS))
                    : 0;
        }
    }

    /** Each ring's level is taken from the cells that are not left out. */
    private Ratio ratio(BitSet cells, BitSet leftOut) {
        double[] levels = seen.levels(declared, leftOut);
        double all = Arrays.stream(seen.counts()).sum();
        return new Ratio(
                cells.stream()
                        .filter(cell -> levels[cell / SECTORS] > 0)
                        .mapToDouble(cell -> seen.counts()[cell])
                        .sum(),
                cells.stream()
                        .mapToDouble(cell -> levels[cell / SECTORS] * declared[cell])
                        .sum(),
                1 + seen.sectorScatter() / 2 * all / seen.events());
    }

    private static BitSet cells(int firstSector, int endSector, int firstRing, int endRing) {
        BitSet cells = new BitSet();
        for (int ring = firstRing; ring < endRing; ring++) {
            for (int sector = firstSector; sector < endSector; sector++) {
                cells.set(ring * SECTORS + Math.floorMod(sector, SECTORS));
            }
        }
        return cells;
    }

    private static Range range(int firstSector, int endSector) {
        double low = Math.floorMod(firstSector, SECTORS) * DEGREES;
        return new Range(low, low + Math.min(SECTORS, endSector - firstSector) * DEGREES);
    }
}
