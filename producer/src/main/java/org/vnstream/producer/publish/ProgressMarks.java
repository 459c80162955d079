package org.vnstream.producer.publish;

/**
 * Chooses a run's progress marks from its events' times alone, so that they fall at the same places at any pace. A
 * mark matters only where it closes a window, so each is a window's start.
 */
final class ProgressMarks {
    private final long windowMs;

    /** A mark follows the earliest of the last three times, so that a stray time or two close nothing. */
    private final long[] lastTimesMs = new long[3];

    private long events;
    private long markMs;

    ProgressMarks(long windowMs) {
        this.windowMs = windowMs;
    }

    /** Takes the time of the event just sent, and returns whether the mark has moved. */
    boolean advance(long timeMs) {
        lastTimesMs[(int) (events++ % lastTimesMs.length)] = timeMs;
        long earliestMs = Math.min(lastTimesMs[0], Math.min(lastTimesMs[1], lastTimesMs[2]));
        long before = markMs;
        markMs = Math.max(markMs, earliestMs - earliestMs % windowMs);
        return markMs > before;
    }

    long markMs() {
        return markMs;
    }
}
