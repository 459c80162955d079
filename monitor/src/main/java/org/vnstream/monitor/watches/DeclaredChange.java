package org.vnstream.monitor.watches;

/**
 * How the acceptance in force differs between some events and their baseline, and so what they are expected to show.
 *
 * @param before the {@linkplain DeclaredMaps declared map} of the baseline. Empty if nothing has changed
 * @param after that of the events
 * @param tracks the factor that this predicts for the number of tracks
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record DeclaredChange(double[] before, double[] after, double tracks) {
    public static final DeclaredChange NONE = new DeclaredChange(Vectors.NONE, Vectors.NONE, 1);

    /** {@code rings} are the tracks that a perfect detector would see in each ring, up to a factor. */
    public static DeclaredChange between(double[] before, double[] after, double[] rings) {
        double tracksBefore = 0;
        double tracksAfter = 0;
        for (int cell = 0; cell < before.length; cell++) {
            tracksBefore += rings[cell / OccupancyMap.SECTORS] * before[cell];
            tracksAfter += rings[cell / OccupancyMap.SECTORS] * after[cell];
        }
        return new DeclaredChange(before, after, tracksBefore > 0 && tracksAfter > 0 ? tracksAfter / tracksBefore : 1);
    }
}
