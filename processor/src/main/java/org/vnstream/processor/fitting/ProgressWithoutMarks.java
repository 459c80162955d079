package org.vnstream.processor.fitting;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.vnstream.processor.run.RecentRuns;

/**
 * How far this partition has come in the runs that send no marks, by their events' own times. It is not stored: the
 * merge stage keeps the furthest time reported, so a restart only puts the next report off by an event.
 */
final class ProgressWithoutMarks {
    private static final int MOST_RUNS = 10_000;

    private final Map<String, Long> previousMs = new RecentRuns<>(MOST_RUNS);
    private final Map<String, Long> passedMs = new LinkedHashMap<>();

    /** A time counts only when the next event confirms it, so that one stray time closes nothing. */
    void note(String run, long timeMs, long graceMs) {
        Long previous = previousMs.put(run, timeMs);
        if (previous != null) {
            passedMs.merge(run, Math.min(previous, timeMs) - graceMs, Math::max);
        }
    }

    /** Hands over each run that has had events since the last call, with the time that it has passed. */
    void drain(BiConsumer<String, Long> report) {
        passedMs.forEach(report);
        passedMs.clear();
    }
}
