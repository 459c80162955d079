package org.vnstream.monitor.offline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.Totals;
import org.vnstream.avro.Event;

/** Some events that follow each other in a file, by their windows. One thread analyses them. */
final class Batch {
    /** Large enough that merging its sums costs little beside analysing its events. */
    private static final int MOST_PARTICLES = 100_000;

    private static final int MOST_EVENTS = 512;

    /** The sums of each window take far more memory than its events. */
    private static final int MOST_WINDOWS = 3;

    private record Entry(
            long windowMs, Event event, @Nullable String rejection) {}

    private final List<Entry> entries = new ArrayList<>();
    private final Set<Long> windows = new HashSet<>();
    private long particles;

    /** {@code rejection} is the reason if the event is not to be analysed. */
    void add(long windowMs, Event event, @Nullable String rejection) {
        entries.add(new Entry(windowMs, event, rejection));
        windows.add(windowMs);
        particles += event.getPhi().size();
    }

    boolean isFull() {
        return particles >= MOST_PARTICLES || entries.size() >= MOST_EVENTS || windows.size() >= MOST_WINDOWS;
    }

    /** Its sums, by the start of their window. */
    Map<Long, Totals> analyse(RunAnalysis analysis) {
        Map<Long, Totals> sums = new TreeMap<>();
        for (Entry entry : entries) {
            Totals window = sums.computeIfAbsent(entry.windowMs, unused -> new Totals(analysis));
            if (entry.rejection == null) {
                window.add(entry.event);
            } else {
                window.reject(entry.rejection);
            }
        }
        return sums;
    }
}
