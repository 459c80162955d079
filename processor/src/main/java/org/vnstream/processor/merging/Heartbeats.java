package org.vnstream.processor.merging;

/** Turns the partitions' heartbeats into time that has passed while the processor was caught up. */
final class Heartbeats {
    /** An older heartbeat has waited behind a backlog. It also allows for the clocks of two machines. */
    private static final long FRESH_MS = 5000;

    /** Heartbeats come every second; a longer gap is an outage of the processor or the broker. */
    private static final long LONGEST_GAP_MS = 1500;

    private final long[] lastSentMs;

    Heartbeats(int partitions) {
        lastSentMs = new long[partitions];
    }

    /** Takes a heartbeat, and returns the time that it vouches for. */
    long elapsedMs(int partition, long sentMs, long nowMs) {
        if (sentMs < nowMs - FRESH_MS || sentMs > nowMs + FRESH_MS) {
            return 0;
        }
        long previous = lastSentMs[partition];
        lastSentMs[partition] = Math.max(previous, sentMs);
        return previous == 0 ? 0 : Math.max(0, Math.min(sentMs - previous, LONGEST_GAP_MS));
    }

    boolean caughtUp(int partition, long nowMs) {
        return nowMs - lastSentMs[partition] <= 2 * LONGEST_GAP_MS;
    }
}
