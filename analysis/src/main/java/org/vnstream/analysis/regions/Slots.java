package org.vnstream.analysis.regions;

/**
 * One way to sort tracks into bins.
 *
 * @param index its place among the run's ways, each of which a tile knows its bin in
 */
public record Slots(int index, int count) {
    /** A single bin that holds them all. */
    public static final Slots ONE = new Slots(-1, 1);

    /** A track's bin is 1 if its η is not negative, plus 2 if its charge is positive. */
    public static final Slots SIGNS = new Slots(0, 4);
}
