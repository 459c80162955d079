package org.vnstream.processor.fitting;

import java.time.Duration;

/**
 * Decides when a partition sends its sums to the merge stage. Sending takes a round of transactions, which costs as
 * much as hundreds of events, so it is done only at every other tick. While many fresh events come it is done at every
 * tick, because a busy processor takes longer over each later step, and the results would come late.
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

    /**
     * Takes a tick, and returns whether to send now. The ticks are counted from the epoch, so all tasks send at the
     * same ones, and one commit serves them all.
     */
    boolean isDue(long nowMs) {
        long slowMs = 2 * TICK.toMillis();
        boolean due = fresh >= MANY || nowMs / slowMs != lastMs / slowMs;
        fresh = 0;
        lastMs = nowMs;
        return due;
    }
}
