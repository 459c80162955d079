package org.vnstream.monitor.quality;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A quality for every collision time, which can be painted over. Times are in ms. */
final class Timeline {
    /** A quality with its reason, and the person who gave it, if one did. */
    record Mark(Quality quality, String reason, @Nullable String by) {}

    /** Each mark holds from its time to the next. Neighbours differ. */
    private final NavigableMap<Long, Mark> marks = new TreeMap<>();

    Timeline(Mark everywhere) {
        marks.put(Long.MIN_VALUE, everywhere);
    }

    Timeline(Timeline other) {
        marks.putAll(other.marks);
    }

    void paint(long from, long to, Mark mark) {
        if (from < to) {
            Mark after = marks.floorEntry(to).getValue();
            marks.subMap(from, true, to, true).clear();
            if (!mark.equals(marks.floorEntry(from).getValue())) {
                marks.put(from, mark);
            }
            if (!mark.equals(after)) {
                marks.put(to, after);
            }
        }
    }

    /** Its stretches from one time to another, in order and without gaps. */
    List<Stretch> between(long start, long end) {
        List<Stretch> stretches = new ArrayList<>();
        for (long from = start; from < end; ) {
            Mark mark = marks.floorEntry(from).getValue();
            long to = Math.min(end, Objects.requireNonNullElse(marks.higherKey(from), end));
            stretches.add(new Stretch(
                    Instant.ofEpochMilli(from), Instant.ofEpochMilli(to), mark.quality, mark.reason, mark.by));
            from = to;
        }
        return stretches;
    }

    /** The share of the time from {@code start} to {@code end} that is good. */
    double goodShare(long start, long end) {
        long goodMs = 0;
        for (Stretch stretch : between(start, end)) {
            goodMs += stretch.quality() == Quality.GOOD
                    ? stretch.end().toEpochMilli() - stretch.start().toEpochMilli()
                    : 0;
        }
        return (double) goodMs / (double) (end - start);
    }
}
