package org.vnstream.processor.fitting;

import java.time.Duration;
import org.vnstream.avro.Event;
import org.vnstream.schemas.FloatColumn;

/** Signs that a producer uses the wrong unit. Such an event is valid, so it is only counted. */
final class WrongUnits {
    /**
     * About how many of an event's angles are looked at. If they are in degrees, all of them are under 4π in fewer than
     * one of 10^9 events.
     */
    private static final int ANGLES = 8;

    private static final long YEAR_2001_SECONDS = 978_307_200;
    private static final long DAY_SECONDS = Duration.ofDays(1).toSeconds();

    private WrongUnits() {}

    static boolean looksLikeDegrees(Event event) {
        float[] phi = FloatColumn.values(event.getPhi());
        float largest = 0;
        // The angles are taken from all over the event, because its tracks may be sorted by angle.
        for (int i = 0; i < phi.length; i += Math.max(1, phi.length / ANGLES)) {
            largest = Math.max(largest, Math.abs(phi[i]));
        }
        return largest > 4 * Math.PI && largest <= 360;
    }

    /** Whether its time would be a date of this century if it were in seconds. */
    static boolean looksLikeSeconds(Event event, long sentMs) {
        long time = event.getTime().toEpochMilli();
        return time >= YEAR_2001_SECONDS && time <= sentMs / 1000 + DAY_SECONDS;
    }
}
