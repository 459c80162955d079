package org.vnstream.producer.publish;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds events back so that they leave at a multiple of the pace of their collision times. */
public final class Pace {
    /** The speed at which nothing is held back. */
    public static final double MAX = Double.POSITIVE_INFINITY;

    /**
     * The longest step between two events' times that is waited for. A longer one, forward or back, is a stray time or
     * a break between runs.
     */
    static final Duration LONGEST_STEP = Duration.ofHours(1);

    private static final double SHORTEST_WAIT_NANOS = 1e6;

    private final double speed;
    private @Nullable Instant previous;
    private long elapsedMs;
    private long beganNanos;

    public Pace(double speed) {
        this.speed = speed;
    }

    /** Waits until an event of that time is due, or a stop comes. Returns whether to go on. */
    public boolean awaitTurn(Instant time, StopSignal stop) {
        Duration wait = untilDue(time);
        return !(wait.isZero() ? stop.isStopped() : stop.await(wait));
    }

    /** How long it is until an event of that time is due. It can be asked again for the same event. */
    public Duration untilDue(Instant time) {
        if (previous == null) {
            beganNanos = System.nanoTime();
        } else if (Duration.between(previous, time).abs().compareTo(LONGEST_STEP) <= 0) {
            elapsedMs += time.toEpochMilli() - previous.toEpochMilli();
        }
        previous = time;
        double waitNanos = elapsedMs * 1e6 / speed - (System.nanoTime() - beganNanos);
        return waitNanos < SHORTEST_WAIT_NANOS ? Duration.ZERO : Duration.ofNanos((long) waitNanos);
    }
}
