package org.vnstream.monitor.watches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.vnstream.monitor.watches.OccupancyMap.RINGS;
import static org.vnstream.monitor.watches.OccupancyMap.SECTORS;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.columns.Rings;

class MapScanTest {
    private static final int EDGE = Rings.of(-0.85f);
    private static final double EVENTS = 5e6;

    @Test
    void aRingOfStrayParticlesIsNoFaultHoweverClearlyItChanges() {
        assertThat(withEdge(10).differencesFrom(withEdge(100), 0.015)).isEmpty();
    }

    @Test
    void aThinlyFilledRingIsStillWatched() {
        assertThat(withEdge(1e4).differencesFrom(withEdge(1e5), 0.015))
                .singleElement()
                .satisfies(loss -> {
                    assertThat(loss.size()).isCloseTo(-0.9, within(1e-6));
                    assertThat(loss.area().getEta().getHigh()).isEqualTo(-0.8);
                });
    }

    /** Sixteen rings with ten million particles in each cell, and one beside them with so many. */
    private static OccupancyMap withEdge(double inCell) {
        double[] counts = new double[RINGS * SECTORS];
        Arrays.fill(counts, EDGE * SECTORS, (EDGE + 1) * SECTORS, inCell);
        Arrays.fill(counts, (EDGE + 1) * SECTORS, (EDGE + 17) * SECTORS, 1e7);
        return new OccupancyMap(EVENTS, counts, 0, new double[RINGS], 1 / EVENTS);
    }
}
