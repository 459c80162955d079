package org.vnstream.processor.merging;

/**
 * Notices that a run's clock has jumped ahead of its events, through one wrong mark or a burst of wrong times. For some
 * seconds every event then falls in a closed window, and some of those windows were empty when they closed.
 */
final class ClockJump {
    private static final long CONFIRM_MS = 3000;
    private static final long NONE = Long.MAX_VALUE;

    private long firstSkippedMs = NONE;
    private long events;
    private long sinceMs;
    private boolean confirmed;

    /** Events have come for a closed window, which was {@code empty} if they are its first. */
    void missed(long windowMs, boolean empty, long count) {
        if (empty && firstSkippedMs == NONE) {
            firstSkippedMs = windowMs;
        }
        if (windowMs >= firstSkippedMs) {
            events += count;
            confirmed |= sinceMs >= CONFIRM_MS;
        }
    }

    /** Events have come in time, or the clock has been set back. */
    void reset() {
        firstSkippedMs = NONE;
        events = 0;
        sinceMs = 0;
        confirmed = false;
    }

    void pass(long elapsedMs) {
        if (firstSkippedMs != NONE) {
            sinceMs += elapsedMs;
        }
    }

    boolean isConfirmed() {
        return confirmed;
    }

    /** The start of the first window that closed unjudged. */
    long firstSkippedMs() {
        return firstSkippedMs;
    }

    /** The events of that window and the later ones. */
    long events() {
        return events;
    }
}
