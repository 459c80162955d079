package org.vnstream.analysis.tiles;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.analysis.regions.Region;

/** The tiles that lie in the same regions and have the same dead sectors. Their tracks are summed as one stretch. */
public final class Block {
    /** The {@linkplain Region#bits bits} of its regions. */
    private final long regions;

    /** Whether its tracks are those of a reference region, and stay out of the fit. */
    final boolean isReference;

    /** Whether its cells have a dead sector. */
    public final boolean hasHole;

    /** False if its dead sectors would make too much noise, so that its tracks count for nothing in a correlator. */
    public final boolean usable;

    /** The tiles that hold a track of the present event. Do not change the list. */
    public final List<Tile> tiles = new ArrayList<>();

    int tracks;

    /** Its place among the present event's blocks. */
    int index;

    Block(long regions, boolean hasHole, boolean usable) {
        this.hasHole = hasHole;
        isReference = (regions & Region.ALL.bits()) == 0;
        this.regions = regions;
        this.usable = usable;
    }

    /** Whether it lies in every region whose bits are set. */
    public boolean liesIn(long bits) {
        return (regions & bits) == bits;
    }

    /** Its selected tracks in the present event. */
    public int tracks() {
        return tracks;
    }

    /** Forgets the present event. */
    void clear() {
        for (Tile tile : tiles) {
            tile.tracks = 0;
        }
        tiles.clear();
        tracks = 0;
    }
}
