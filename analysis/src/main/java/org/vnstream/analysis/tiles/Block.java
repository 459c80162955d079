package org.vnstream.analysis.tiles;

import java.util.ArrayList;
import java.util.List;

/** The tiles that lie in the same regions and have the same dead sectors. Their tracks are summed as one stretch. */
public final class Block {
    /** The {@linkplain org.vnstream.analysis.regions.Region#bit bits} of its regions. */
    public final long regions;

    /** False if its dead sectors would make too much noise, so that its tracks count for nothing in a correlator. */
    public final boolean usable;

    /** Those that hold a track of the present event. Do not change them. */
    public final List<Tile> tiles = new ArrayList<>();

    int tracks;

    /** Its place among the present event's blocks. */
    int index;

    Block(long regions, boolean usable) {
        this.regions = regions;
        this.usable = usable;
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
