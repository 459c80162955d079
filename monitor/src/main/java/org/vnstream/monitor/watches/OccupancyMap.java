package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.event.AnalysedEvent;

/**
 * Particles by η and φ over some events, and how they scatter from event to event. It reads one vector: the events, ΣM²,
 * then Σc, ΣcM and Σc² for the count c of each sector, and if events have η the same for each ring, and each cell's count.
 */
final class OccupancyMap {
    static final int SECTORS = AnalysedEvent.SECTORS;
    static final int RINGS = Rings.EDGES.ranges();
    static final int BY_SECTOR = 2;
    static final int BY_RING = BY_SECTOR + 3 * SECTORS;
    static final int BY_CELL = BY_RING + 3 * RINGS;

    final double events;
    final int rings;

    /** By ring and sector. A part that has been explained is set to 0. */
    final double[] counts;

    /** What flow adds to the relative variance of a sector's count, and the moving vertex to that of each ring's. */
    final double sectorScatter;

    final double[] ringScatter;

    /** ΣM² / (ΣM)², which turns such a variance in one event into that of the mean. */
    final double perEvent;

    OccupancyMap(double[] vector, boolean withEta) {
        events = vector[0];
        rings = withEta ? RINGS : 1;
        counts = new double[rings * SECTORS];
        Arrays.setAll(counts, cell -> vector[withEta ? BY_CELL + cell : BY_SECTOR + 3 * cell]);
        double total = IntStream.range(0, SECTORS)
                .mapToDouble(sector -> vector[BY_SECTOR + 3 * sector])
                .sum();
        perEvent = vector[1] / (total * total);
        sectorScatter = scatter(vector, BY_SECTOR, SECTORS, total);
        ringScatter = new double[rings];
        for (int ring = 0; withEta && ring < rings; ring++) {
            ringScatter[ring] = scatter(vector, BY_RING + 3 * ring, 1, total);
        }
    }

    static boolean hasEta(double[] vector) {
        return vector.length > BY_RING;
    }

    /** Beyond that of counting. */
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
