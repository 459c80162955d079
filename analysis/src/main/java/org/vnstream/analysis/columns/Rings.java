package org.vnstream.analysis.columns;

import java.util.stream.IntStream;

/** The bins of η in maps of the detector: fine where trackers are. The outermost also hold all that lies beyond. */
public final class Rings {
    private static final int MOST_TENTHS = 60;

    public static final Edges EDGES = new Edges(
            "eta",
            IntStream.rangeClosed(-MOST_TENTHS, MOST_TENTHS)
                    .filter(tenths -> Math.abs(tenths) <= 10 || tenths % (Math.abs(tenths) <= 30 ? 5 : 10) == 0)
                    .mapToObj(tenths -> tenths / 10.0)
                    .toList(),
            2 * MOST_TENTHS);

    private static final int[] BY_TENTH = IntStream.range(-MOST_TENTHS, MOST_TENTHS)
            .map(tenths -> EDGES.find((tenths + 0.5f) / 10))
            .toArray();

    private Rings() {}

    public static int of(float eta) {
        return BY_TENTH[Math.max(0, Math.min(BY_TENTH.length - 1, (int) (eta * 10.0 + MOST_TENTHS)))];
    }
}
