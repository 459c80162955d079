package org.vnstream.analysis.tiles;

/** The tiles that lie in the same regions and have the same dead sectors. Their tracks are summed as one stretch. */
public final class Block {
    /** The {@linkplain org.vnstream.analysis.regions.Region#bit bits} of its regions. */
    public final long regions;

    /** False if its dead sectors would make too much noise, so that its tracks count for nothing in a correlator. */
    public final boolean usable;

    int tracks;
    int start;

    Block(long regions, boolean usable) {
        this.regions = regions;
        this.usable = usable;
    }

    /** Its selected tracks in the present event. */
    public int tracks() {
        return tracks;
    }

    /** Where they start in {@link Selected#byBlock}. */
    public int start() {
        return start;
    }
}
