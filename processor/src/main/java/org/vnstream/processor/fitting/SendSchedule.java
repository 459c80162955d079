package org.vnstream.processor.fitting;

import java.time.Duration;

/**
 * When a partition sends its sums. A round of transactions costs as much as hundreds of events, so it is taken at every
 * other tick, unless many fresh events wait. The processor is then busy, and each later step takes longer.
 */
final class SendSchedule {
    static final Duration TICK = Duration.ofMillis(250);

    private static final int MANY = 25;

    /** An older record is part of a backlog, to which a tick makes no difference. */
    private static final long FRESH_MS = 2000;

    private int fresh;
    private long lastMs;

    SendSchedule(long nowMs) {
        lastMs = nowMs;
    }

    void count(long stampMs, long nowMs) {
        fresh += nowMs - stampMs < FRESH_MS ? 1 : 0;
    }

    /** Takes a tick. The even ones are the same in all tasks. */
    boolean isDue(long nowMs) {
        long slowMs = 2 * TICK.toMillis();
        boolean due = fresh >= MANY || nowMs / slowMs != lastMs / slowMs;
        fresh = 0;
        lastMs = nowMs;
        return due;
    }
}
