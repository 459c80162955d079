package org.vnstream.processor.merging;

import java.util.Arrays;

/**
 * A heartbeat is put at the end of a partition, and when it comes back all that was before it has been read. This says
 * when to send them, and turns them into time that has passed while the processor was caught up.
 */
final class Heartbeats {
    private static final long EVERY_MS = 1000;

    /** Without a run they only keep Kafka from forgetting the processor's offsets and producers. */
    private static final long AT_REST_EVERY_MS = 30_000;

    /** An older heartbeat has waited behind a backlog. It also allows for the clocks of two machines. */
    private static final long FRESH_MS = 5000;

    /** Heartbeats come every second; a longer gap is an outage of the processor or the broker. */
    private static final long LONGEST_GAP_MS = 1500;

    /**
     * After this long without a fresh heartbeat a partition counts as stalled, even if it is only a few seconds behind.
     * A run's silence is counted by fresh heartbeats alone, so a lasting lag or a difference of clocks would hide it.
     */
    private static final long LONGEST_UNFRESH_MS = 60_000;

    private final long[] lastSentMs;

    /** By partition: the send time of the last heartbeat, fresh or not, and the time at work since a fresh one. */
    private final long[] reachedMs;

    private final long[] unfreshMs;
    private long lastRoundMs;
    private long lastDueMs;

    Heartbeats(int partitions) {
        lastSentMs = new long[partitions];
        reachedMs = new long[partitions];
        unfreshMs = new long[partitions];
    }

    /** Begins a round, and returns for how long the processor has been at work since the last one. */
    long round(long nowMs, boolean hasRuns) {
        long elapsedMs = lastRoundMs == 0 ? 0 : Math.max(0, Math.min(nowMs - lastRoundMs, LONGEST_GAP_MS));
        lastRoundMs = nowMs;
        Arrays.setAll(unfreshMs, partition -> hasRuns ? unfreshMs[partition] + elapsedMs : 0);
        return elapsedMs;
    }

    /** Whether to send them now. They go in the first round of a second, and so share its transaction. */
    boolean areDue(long nowMs, boolean hasRuns, boolean firstTask) {
        long everyMs = hasRuns ? EVERY_MS : AT_REST_EVERY_MS;
        boolean due = (hasRuns || firstTask) && nowMs / everyMs != lastDueMs / everyMs;
        lastDueMs = due ? nowMs : lastDueMs;
        return due;
    }

    /** How far the reading of a partition is behind, counting no time in which the processor was not at work. */
    long behindMs(int partition, long nowMs) {
        return unfreshMs[partition] >= LONGEST_UNFRESH_MS
                ? unfreshMs[partition]
                : Math.min(unfreshMs[partition], nowMs - reachedMs[partition]);
    }

    /**
     * Takes a heartbeat, and returns for how long the partition has been caught up since the last one. That is 0 if
     * this heartbeat came late.
     */
    long elapsedMs(int partition, long sentMs, long nowMs) {
        reachedMs[partition] = sentMs;
        if (sentMs < nowMs - FRESH_MS || sentMs > nowMs + FRESH_MS) {
            return 0;
        }
        unfreshMs[partition] = 0;
        long previous = lastSentMs[partition];
        lastSentMs[partition] = Math.max(previous, sentMs);
        return previous == 0 ? 0 : Math.max(0, Math.min(sentMs - previous, LONGEST_GAP_MS));
    }

    boolean caughtUp(int partition, long nowMs) {
        return nowMs - lastSentMs[partition] <= 2 * LONGEST_GAP_MS;
    }
}
