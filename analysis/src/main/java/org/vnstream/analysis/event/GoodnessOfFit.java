package org.vnstream.analysis.event;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.analysis.tiles.Tile;
import org.vnstream.avro.SampleEvent;
import org.vnstream.avro.SampleRole;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.schemas.IntColumn;

/** Says how well a fitted event agrees with its fit, and makes the record that lets a person look at it. For one thread. */
public final class GoodnessOfFit {
    private static final int SECTORS = Patches.SECTORS;
    private static final double WIDTH = Azimuth.TURN / SECTORS;
    private static final int MOST_PARTICLES = 1000;
    /** Points at which a sector's efficiency is taken. */
    private static final int POINTS = 10;
    /** The means of cos nφ and of sin nφ over each sector, by n. */
    private final Map<Integer, double[][]> waves = new HashMap<>();

    private final IdentityHashMap<Detector, double[][]> shares = new IdentityHashMap<>();

    /** The tracks by cell, which is all zeros between two events. */
    private int[] inCell = {};

    /** An event's sectors beside what is expected in them. */
    public static final class SectorCounts {
        private final AnalysedEvent event;
        private final int[] counts;
        private final double[] expected;
        private double chiSquared;
        private int dof;

        private SectorCounts(AnalysedEvent event, double[] expected) {
            this.event = event;
            this.expected = expected;
            counts = event.patches().bySector;
            for (int sector = 0; sector < SECTORS; sector++) {
                double excess = counts[sector] - expected[sector];
                // One particle where nearly none is expected must not outweigh the rest.
                chiSquared += excess * excess / (expected[sector] > 1 ? expected[sector] : 1);
                dof += expected[sector] > 0 ? 1 : 0;
            }
            dof = Math.max(1, dof - 1 - 2 * event.harmonics.size());
        }

        /**
         * The event's rank as a sample for a role, where the lowest is chosen. It depends on the event alone, so the
         * choice does not depend on the order of the events.
         */
        public double rank(SampleRole role) {
            return role == SampleRole.WORST
                    ? (dof - chiSquared) / Math.sqrt(2.0 * dof)
                    : new SplittableRandom(~event.event.getNumber()).nextDouble();
        }

        /**
         * The record of the event as a sample. It reads the selected particles, so it must be made before the next
         * event is analysed.
         */
        public SampleEvent sample(SampleRole role) {
            Particles particles = event.selected.particles;
            int kept = Math.min(MOST_PARTICLES, particles.size());
            int[] places = IntStream.range(0, kept)
                    .map(i -> (int) ((long) i * particles.size() / kept))
                    .toArray();
            float[] eta = event.columns.eta;
            return new SampleEvent(
                    role,
                    rank(role),
                    event.fit(event.flow.harmonics()),
                    Arrays.stream(counts).boxed().toList(),
                    Arrays.stream(expected).mapToObj(value -> (float) value).toList(),
                    chiSquared,
                    dof,
                    IntColumn.of(Arrays.stream(places)
                            .map(i -> (int) (10 * Math.toDegrees(particles.phi(i))))
                            .toArray()),
                    eta.length == 0
                            ? List.of()
                            : IntColumn.of(Arrays.stream(places)
                                    .map(i -> Math.round(100 * eta[event.selected.row(i)]))
                                    .toArray()));
        }
    }

    public SectorCounts of(AnalysedEvent event) {
        double[] density = new double[SECTORS];
        Arrays.fill(density, 1);
        for (FittedHarmonic harmonic : event.flow.harmonics()) {
            double[][] wave = waves.computeIfAbsent(harmonic.n(), GoodnessOfFit::wave);
            for (int sector = 0; sector < SECTORS; sector++) {
                density[sector] += 2 * (harmonic.x() * wave[0][sector] + harmonic.y() * wave[1][sector]);
            }
        }
        Arrays.setAll(density, sector -> density[sector] > 0 ? density[sector] : 0);
        double[][] efficiencies = shares.computeIfAbsent(event.detector, GoodnessOfFit::efficiencies);
        inCell = inCell.length < efficiencies.length ? new int[efficiencies.length] : inCell;
        for (Tile tile : event.selected.tiles) {
            inCell[tile.cell] += tile.tracks();
        }
        double[] expected = new double[SECTORS];
        for (Tile tile : event.selected.tiles) {
            if (inCell[tile.cell] > 0) {
                spread(inCell[tile.cell], efficiencies[tile.cell], density, expected);
                inCell[tile.cell] = 0;
            }
        }
        return new SectorCounts(event, expected);
    }

    /** Adds the tracks of one cell to the sectors, each by its share of the density that the cell sees. */
    private static void spread(int tracks, double[] efficiency, double[] density, double[] expected) {
        double total = 0;
        for (int sector = 0; sector < SECTORS; sector++) {
            total += efficiency[sector] * density[sector];
        }
        double scale = total > 0 ? tracks / total : 0;
        for (int sector = 0; sector < SECTORS; sector++) {
            expected[sector] += scale * efficiency[sector] * density[sector];
        }
    }

    private static double[][] wave(int n) {
        double damping = Math.sin(n * WIDTH / 2) / (n * WIDTH / 2);
        double[][] wave = new double[2][SECTORS];
        Arrays.setAll(wave[0], sector -> damping * Math.cos(n * (sector + 0.5) * WIDTH));
        Arrays.setAll(wave[1], sector -> damping * Math.sin(n * (sector + 0.5) * WIDTH));
        return wave;
    }

    private static double[][] efficiencies(Detector detector) {
        double[][] byCell = new double[detector.cells().size()][SECTORS];
        for (int cell = 0; cell < byCell.length; cell++) {
            for (int point = 0; point < SECTORS * POINTS; point++) {
                byCell[cell][point / POINTS] += detector.efficiency(cell, (point + 0.5) * WIDTH / POINTS);
            }
        }
        return byCell;
    }
}
