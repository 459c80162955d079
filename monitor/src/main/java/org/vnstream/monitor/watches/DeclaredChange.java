package org.vnstream.monitor.watches;

/**
 * How the acceptance in force differs between some events and their baseline, and so what they are expected to show.
 *
 * @param before the {@linkplain DeclaredMaps declared map} of the baseline. Empty if nothing has changed
 * @param after that of the events
 * @param tracks the factor that this predicts for the number of tracks
 * @param rings the tracks that a perfect detector would see in each ring, up to a factor
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record DeclaredChange(double[] before, double[] after, double tracks, double[] rings) {
    public static final DeclaredChange NONE = new DeclaredChange(Vectors.NONE, Vectors.NONE, 1, Vectors.NONE);

    public static DeclaredChange between(double[] before, double[] after, double[] rings) {
        double tracksBefore = 0;
        double tracksAfter = 0;
        for (int cell = 0; cell < before.length; cell++) {
            tracksBefore += rings[cell / OccupancyMap.SECTORS] * before[cell];
            tracksAfter += rings[cell / OccupancyMap.SECTORS] * after[cell];
        }
        return new DeclaredChange(
                before, after, tracksBefore > 0 && tracksAfter > 0 ? tracksAfter / tracksBefore : 1, rings);
    }

    /** The factor on one cell of a map, or on one sector of a map without η. It is −1 where the baseline had nothing. */
    double factor(int cell, boolean withEta) {
        double was = withEta ? before[cell] : 0;
        double is = withEta ? after[cell] : 0;
        for (int ring = 0; !withEta && ring < rings.length; ring++) {
            was += rings[ring] * before[ring * OccupancyMap.SECTORS + cell];
            is += rings[ring] * after[ring * OccupancyMap.SECTORS + cell];
        }
        return was > 0 ? is / was : -1;
    }
}
