package org.vnstream.monitor.checks;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.avro.Area;
import org.vnstream.avro.RatioMap;
import org.vnstream.monitor.watches.DeclaredChange;
import org.vnstream.monitor.watches.DeclaredMaps;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.OccupancyMap;
import org.vnstream.monitor.watches.Vectors;

/**
 * What the maps of the class "all" say of the detector, for the checks that the acceptance moves.
 *
 * @param origin the map's first baseline, which may be empty
 * @param newest the map of the newest windows, which may be empty
 */
record DetectorView(DeclaredMaps declared, Pooled origin, Pooled newest) {
    private static final int SECTORS = OccupancyMap.SECTORS;

    /** A part that differs by less, or less clearly, is not named. */
    private static final double LEAST_NAMED = 0.05;

    private static final double CHANCE_NAMED = 1e-3;

    /** How the acceptance in force differs between some windows and their baseline. */
    DeclaredChange change(Pooled seen, Pooled base) {
        if (seen.acceptances().size() == 1
                && seen.acceptances().keySet().equals(base.acceptances().keySet())) {
            return DeclaredChange.NONE;
        }
        return DeclaredChange.between(declared.of(base.acceptances()), declared.of(seen.acceptances()), levels());
    }

    /**
     * Whether a part of the map has only come to agree with the acceptance in force. A baseline can hold a loss that was too
     * small for the check of the calibration, and its end is no fault.
     */
    boolean isMended(Area area, Pooled seen, Pooled base) {
        ToDoubleFunction<Pooled> distance = windows ->
                Math.abs(OccupancyMap.of(windows.sums()).ratioIn(area, declared.of(windows.acceptances())) - 1);
        return area.getPhi() != null
                && declared.fit(seen.acceptances())
                && distance.applyAsDouble(seen) < distance.applyAsDouble(base) / 2;
    }

    /** The part of the detector that differs most from the acceptance in force. */
    Optional<Deviation> worstPart() {
        return newest.events() > 0 && declared.fit(newest.acceptances())
                ? OccupancyMap.of(newest.sums())
                        .differencesFrom(declared.of(newest.acceptances()), new BitSet(), LEAST_NAMED)
                        .stream()
                        .filter(part -> part.chance() < CHANCE_NAMED)
                        .findFirst()
                : Optional.empty();
    }

    /** The newest windows over what is expected, scaled so that the middle ring or cell has 1. Null without η, or if that is not known. */
    @Nullable
    RatioMap ratios() {
        if (newest.events() == 0
                || !declared.fit(newest.acceptances())
                || OccupancyMap.of(newest.sums()).rings() == 1) {
            return null;
        }
        double[] counts = OccupancyMap.of(newest.sums()).counts();
        double[] efficiencies = declared.of(newest.acceptances());
        double[] levels = levels();
        int[] rings = IntStream.range(0, levels.length)
                .filter(ring -> levels[ring] > 0)
                .toArray();
        if (rings.length == 0) {
            return null;
        }
        int end = rings[rings.length - 1] + 1;
        double[] ratios = IntStream.range(rings[0] * SECTORS, end * SECTORS)
                .mapToDouble(cell -> counts[cell] / (newest.events() * levels[cell / SECTORS] * efficiencies[cell]))
                .toArray();
        double[] known = Arrays.stream(ratios)
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .sorted()
                .toArray();
        double middle = known.length == 0 ? 1 : known[known.length / 2];
        return new RatioMap(
                List.copyOf(Rings.EDGES.all().subList(rings[0], end + 1)),
                Arrays.stream(ratios)
                        .mapToObj(
                                ratio -> Double.isFinite(ratio) ? (float) (Math.rint(100 * ratio / middle) / 100) : -1f)
                        .toList());
    }

    /** By ring, the particles of an event in a cell of efficiency 1: as in the origin, or else as they are now. */
    private double[] levels() {
        double[] levels = levelsOf(origin);
        double[] now = levelsOf(newest);
        Arrays.setAll(levels, ring -> levels[ring] > 0 ? levels[ring] : now[ring]);
        return levels;
    }

    private double[] levelsOf(Pooled windows) {
        double[] levels = new double[OccupancyMap.RINGS];
        if (windows.events() > 0) {
            double[] own = OccupancyMap.of(windows.sums()).levels(declared.of(windows.acceptances()), new BitSet());
            Arrays.setAll(levels, ring -> Vectors.at(own, ring) / windows.events());
        }
        return levels;
    }
}
