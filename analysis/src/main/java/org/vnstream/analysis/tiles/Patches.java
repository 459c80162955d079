package org.vnstream.analysis.tiles;

import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Particles;

/** The selected tracks of an event, counted by {@linkplain Rings ring} of η and by sector of φ. Do not change the counts. */
public final class Patches {
    /** Equal sectors of the circle. */
    public static final int SECTORS = 36;

    public final int[] bySector = new int[SECTORS];

    /** All 0 in an event without η. */
    public final int[] byRing = new int[Rings.EDGES.ranges()];

    private final int[] byPatch;

    /** Counts the tracks after turning them by an angle in [0, 2π). */
    public Patches(Columns columns, Selected selected, double turnedBy) {
        Particles particles = selected.particles;
        float[] eta = columns.eta;
        byPatch = eta.length == 0 ? bySector : new int[byRing.length * SECTORS];
        // The places are found in loops of their own. In one loop each increment would wait for its place to be worked
        // out, which takes twice the time.
        int[] places = new int[particles.size()];
        for (int track = 0; eta.length > 0 && track < places.length; track++) {
            places[track] = Rings.of(eta[selected.row(track)]) * SECTORS;
        }
        for (int track = 0; track < places.length; track++) {
            int sector = (int) ((particles.phi(track) + turnedBy) * (SECTORS / Azimuth.TURN));
            places[track] += sector < SECTORS ? sector : sector % SECTORS;
        }
        for (int place : places) {
            byPatch[place]++;
        }
        for (int ring = 0; eta.length > 0 && ring < byRing.length; ring++) {
            int sum = 0;
            for (int sector = 0; sector < SECTORS; sector++) {
                sum += count(ring, sector);
                bySector[sector] += count(ring, sector);
            }
            byRing[ring] = sum;
        }
    }

    /** For a ring that has tracks. */
    public int count(int ring, int sector) {
        return byPatch[ring * SECTORS + sector];
    }
}
