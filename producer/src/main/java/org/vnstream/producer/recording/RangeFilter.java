package org.vnstream.producer.recording;

import org.vnstream.avro.Event;
import org.vnstream.formats.recording.RecordingWriter;

/** Writes the events of a range of time, and tells when a run has passed it. */
final class RangeFilter {
    /** The run has passed the range once this many events in a row lie beyond it. A few could be stray times. */
    private static final int ENOUGH_BEYOND = 100;

    private final TimeRange range;
    private final long graceMs;
    private final RecordingWriter writer;
    private long offered;
    private long beyondInRow;

    RangeFilter(TimeRange range, long graceMs, RecordingWriter writer) {
        this.range = range;
        this.graceMs = graceMs;
        this.writer = writer;
    }

    void offer(Event event) {
        offered++;
        beyondInRow = isPassed() || event.getTime().minusMillis(graceMs).isAfter(range.to()) ? beyondInRow + 1 : 0;
        if (range.holds(event.getTime())) {
            writer.write(event);
        }
    }

    long offered() {
        return offered;
    }

    boolean isPassed() {
        return beyondInRow >= ENOUGH_BEYOND;
    }
}
