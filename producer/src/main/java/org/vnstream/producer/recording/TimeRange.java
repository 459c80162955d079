package org.vnstream.producer.recording;

import java.time.Instant;
import org.vnstream.schemas.VnstreamException;

/** A half-open range of collision time. */
public record TimeRange(Instant from, Instant to) {
    public static final TimeRange ALL = new TimeRange(Instant.MIN, Instant.MAX);

    public TimeRange {
        if (!from.isBefore(to)) {
            throw new VnstreamException(
                    "a range of time must end after it starts, and " + to + " is not after " + from);
        }
    }

    public boolean holds(Instant time) {
        return !time.isBefore(from) && time.isBefore(to);
    }
}
