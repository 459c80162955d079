package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** Each sector's, ring's and patch's share of the particles. */
public final class MapWatch implements Watch {
    public static final String NAME = "map";
    private static final int SECTORS = OccupancyMap.SECTORS;

    /** The sums by ring and by cell, which follow those by sector in the vector. Events without η add nothing to them. */
    private final Tally cells =
            new Tally("cells", OccupancyMap.BY_CELL - OccupancyMap.BY_RING + OccupancyMap.RINGS * SECTORS) {
                @Override
                public void add(AnalysedEvent event, ObservableSums own) {
                    if (event.columns.eta.length == 0) {
                        return;
                    }
                    double[] sums = own.only();
                    Patches patches = event.turnedPatches();
                    for (int ring = 0; ring < OccupancyMap.RINGS; ring++) {
                        for (int sector = 0; patches.byRing[ring] > 0 && sector < SECTORS; sector++) {
                            sums[3 * OccupancyMap.RINGS + ring * SECTORS + sector] += patches.count(ring, sector);
                        }
                    }
                    addMoments(patches.byRing, event.tracks.size(), sums, 0);
                }
            };

    private final Tally sectors = new Tally("sectors", OccupancyMap.BY_RING) {
        @Override
        public void add(AnalysedEvent event, ObservableSums own) {
            double[] sums = own.only();
            sums[0]++;
            sums[1] += (double) event.tracks.size() * event.tracks.size();
            addMoments(event.turnedPatches().bySector, event.tracks.size(), sums, OccupancyMap.BY_SECTOR);
        }
    };

    MapWatch() {}

    private static void addMoments(int[] counts, double multiplicity, double[] sums, int first) {
        for (int bin = 0; bin < counts.length; bin++) {
            double count = counts[bin];
            sums[first + 3 * bin] += count;
            sums[first + 3 * bin + 1] += count * multiplicity;
            sums[first + 3 * bin + 2] += count * count;
        }
    }

    @Override
    public Spec spec() {
        return new Spec(
                "Map in η and φ",
                "",
                AlertKind.ACCEPTANCE,
                new Tolerance(NAME, 0.03, 0.2, 0.1),
                Against.BASELINE,
                true,
                Map.of("duplicatedEvents", ANY, "vertex", ANY, CalibrationWatch.NAME, ANY));
    }

    @Override
    public List<Observable> observables() {
        return List.of(cells, sectors);
    }

    @Override
    public double[] observe(Window window) {
        return DoubleStream.concat(Arrays.stream(sectors.cellOf(window)), Arrays.stream(cells.cellOf(window)))
                .toArray();
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        boolean withEta = OccupancyMap.hasEta(seen) && OccupancyMap.hasEta(base);
        OccupancyMap shown = OccupancyMap.of(seen, withEta);
        return new MapScan(shown, OccupancyMap.of(base, withEta).after(declared, shown), tolerance / 2).deviations();
    }

    @Override
    public boolean isWellFormed(double[] vector) {
        return (vector.length == OccupancyMap.BY_RING || vector.length == OccupancyMap.BY_RING + cells.layout.size())
                && Arrays.stream(vector).allMatch(sum -> sum >= 0);
    }

    @Override
    public double explained(Deviation deviation, Cause cause, Window window, double[] base) {
        boolean isRing = deviation.area() != null && deviation.area().getPhi() == null;
        return isRing && cause.check().equals(CalibrationWatch.NAME) ? 0 : ANY;
    }

    /** The vector of events that have these shares, and no scatter. */
    public static double[] ideal(double events, double multiplicity, IntToDoubleFunction shares) {
        double[] vector = new double[OccupancyMap.BY_RING];
        vector[0] = events;
        vector[1] = events * multiplicity * multiplicity;
        for (int sector = 0; sector < SECTORS; sector++) {
            double count = shares.applyAsDouble(sector) * multiplicity;
            vector[OccupancyMap.BY_SECTOR + 3 * sector] = events * count;
            vector[OccupancyMap.BY_SECTOR + 3 * sector + 1] = events * count * multiplicity;
            vector[OccupancyMap.BY_SECTOR + 3 * sector + 2] = events * count * count;
        }
        return vector;
    }
}
