package org.vnstream.producer.publish;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds events back so that they leave at a multiple of the pace of their collision times. */
public final class Pace {
    /** The speed at which nothing is held back. */
    public static final double MAX = Double.POSITIVE_INFINITY;

    private static final double SHORTEST_WAIT_NANOS = 1e6;

    private final double speed;
    private @Nullable Instant first;
    private long beganNanos;

    public Pace(double speed) {
        this.speed = speed;
    }

    /** Waits until an event of that time is due, or a stop comes. Returns whether to go on. */
    public boolean awaitTurn(Instant time, StopSignal stop) {
        if (first == null) {
            first = time;
            beganNanos = System.nanoTime();
        }
        double waitNanos =
                (time.toEpochMilli() - first.toEpochMilli()) * 1e6 / speed - (System.nanoTime() - beganNanos);
        return !(waitNanos < SHORTEST_WAIT_NANOS ? stop.isStopped() : stop.await(Duration.ofNanos((long) waitNanos)));
    }
}
