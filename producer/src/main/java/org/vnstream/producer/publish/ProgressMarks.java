package org.vnstream.producer.publish;

/**
 * Chooses a run's progress marks from its events' times alone, so that they fall at the same places at any pace. A
 * mark matters only where it closes a window, so each is a window's start. It follows the earliest of the last three
 * times, so that a stray time or two close nothing.
 *
 * @param lastMs the time of the last event
 * @param beforeLastMs the time of the one before it
 */
public record ProgressMarks(long markMs, long lastMs, long beforeLastMs) {
    public static final ProgressMarks NONE = new ProgressMarks(0, 0, 0);

    /** The marks once an event of that time has been sent. */
    ProgressMarks after(long timeMs, long windowMs) {
        long earliestMs = Math.min(timeMs, Math.min(lastMs, beforeLastMs));
        return new ProgressMarks(Math.max(markMs, earliestMs - earliestMs % windowMs), timeMs, lastMs);
    }
}
