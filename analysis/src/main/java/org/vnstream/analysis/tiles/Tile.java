package org.vnstream.analysis.tiles;

import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.analysis.selection.Placement;
import org.vnstream.estimator.Acceptance;

/** A part of the detector that no edge of the run's settings divides, so that all of its tracks are treated alike. */
public final class Tile {
    public final int cell;

    /** The sign of its charge, which is 0 in events without charges. */
    public final int charge;

    /** Whether rapidity is needed, and its species has no known mass. */
    public final boolean massless;

    final Block block;
    final long key;
    final @Nullable Cut cut;
    final Acceptance acceptance;

    /** The absolute efficiency. */
    final double seen;

    private final int[] bins;

    /** Another tile whose key has the same hash. */
    @Nullable
    Tile next;

    /** Its selected tracks in the present event. */
    int tracks;

    int index;

    Tile(long key, Placement placement, Block block, int[] bins, int charge, boolean massless) {
        this.key = key;
        this.cut = placement.cut();
        this.cell = placement.cell();
        this.acceptance = placement.acceptance();
        this.seen = placement.seen();
        this.block = block;
        this.bins = bins;
        this.charge = charge;
        this.massless = massless;
    }

    /** Its selected tracks in the present event. */
    public int tracks() {
        return tracks;
    }

    /** Its index among the present event's tiles. */
    public int index() {
        return index;
    }

    /** Its bin, or −1 if it is in none. */
    public int bin(Slots slots) {
        return bins[slots.index()];
    }
}
