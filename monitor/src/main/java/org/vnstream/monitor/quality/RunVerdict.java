package org.vnstream.monitor.quality;

import java.util.List;

/** What a whole run is worth. */
public enum RunVerdict {
    /** Some of it is good, and none bad. */
    GOOD,
    /** Some of it is good, and some bad. */
    PARTLY_GOOD,
    /** Some of it is bad, and none good. */
    BAD,
    /** None of it is good or bad. */
    NOT_JUDGED;

    static RunVerdict of(List<Stretch> ranges) {
        boolean good = ranges.stream().anyMatch(range -> range.quality() == Quality.GOOD);
        if (ranges.stream().anyMatch(range -> range.quality() == Quality.BAD)) {
            return good ? PARTLY_GOOD : BAD;
        }
        return good ? GOOD : NOT_JUDGED;
    }
}
