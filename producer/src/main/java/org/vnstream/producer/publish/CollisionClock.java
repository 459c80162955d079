package org.vnstream.producer.publish;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.vnstream.schemas.VnstreamException;

/**
 * The collision times of events that have none: evenly spaced from a start, by their place in the run.
 *
 * @param rateHz events in a second
 * @param pauses spans without events, in ascending order
 */
public record CollisionClock(Instant start, double rateHz, List<Pause> pauses) {
    /** The rate unless one is given: 1000 events in a window of the default length. */
    public static final double USUAL_RATE_HZ = 100;

    /** No event falls in [from, to), both counted from the start. */
    public record Pause(Duration from, Duration to) {
        public Pause {
            if (to.minus(from).multipliedBy(2).compareTo(Pace.LONGEST_STEP) > 0) {
                throw new VnstreamException("a pause can last half an hour at most");
            }
        }
    }

    public CollisionClock {
        if (!(rateHz >= 1e-4 && rateHz <= 1e9)) {
            throw new VnstreamException("the event rate must be from 0.0001 to 1e9 Hz, not " + rateHz);
        }
        pauses = List.copyOf(pauses);
        for (int i = 1; i < pauses.size(); i++) {
            if (pauses.get(i).from().compareTo(pauses.get(i - 1).to()) < 0) {
                throw new VnstreamException("pauses must be in order and must not overlap");
            }
        }
    }

    /**
     * A clock that starts at time 0. Such times are shown as time into the run, and two replays of a file get the same
     * ones.
     */
    public static CollisionClock fromZero(double rateHz) {
        return new CollisionClock(Instant.EPOCH, rateHz, List.of());
    }

    public CollisionClock startingAt(Instant time) {
        return new CollisionClock(time, rateHz, pauses);
    }

    public Instant timeOf(long index) {
        long ms = (long) (index * 1000.0 / rateHz);
        for (Pause pause : pauses) {
            if (ms >= pause.from().toMillis()) {
                ms += pause.to().minus(pause.from()).toMillis();
            }
        }
        return start.plusMillis(ms);
    }

    /** How many events fall before that time into the run. */
    public long eventsBefore(Duration time) {
        long ms = time.toMillis();
        long pausedMs = 0;
        for (Pause pause : pauses) {
            pausedMs += Math.max(
                    0, Math.min(ms, pause.to().toMillis()) - pause.from().toMillis());
        }
        return (long) Math.ceil((ms - pausedMs) * rateHz / 1000);
    }
}
