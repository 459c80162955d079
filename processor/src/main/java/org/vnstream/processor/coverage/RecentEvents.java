package org.vnstream.processor.coverage;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;

/** What became of the events of the last 10 s, or of the last 30 events where those take longer. */
public final class RecentEvents {
    /** What became of an event. */
    public enum Fate {
        /** It came in time for its window's verdict. */
        IN_TIME,
        /** It came after that. */
        MISSED,
        /** It was rejected, and has no window. */
        WINDOWLESS,
        /** It named no run, so it may have been this one's. */
        UNNAMED
    }

    private static final long SPAN_MS = 10_000;
    private static final long STEP_MS = 1000;
    private static final int LEAST_EVENTS = 30;

    private record Step(long startMs, Map<Fate, Long> counts) {
        long total() {
            return counts.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    private final Deque<Step> steps = new ArrayDeque<>();

    void add(Fate fate, long events, long nowMs) {
        if (steps.isEmpty() || nowMs - steps.getLast().startMs() >= STEP_MS) {
            steps.add(new Step(nowMs, new EnumMap<>(Fate.class)));
        }
        steps.getLast().counts().merge(fate, events, Long::sum);
        while (nowMs - steps.getFirst().startMs() > SPAN_MS
                && total() - steps.getFirst().total() >= LEAST_EVENTS) {
            steps.removeFirst();
        }
    }

    long count(Fate fate) {
        return steps.stream()
                .mapToLong(step -> step.counts().getOrDefault(fate, 0L))
                .sum();
    }

    long total() {
        return steps.stream().mapToLong(Step::total).sum();
    }

    void clear() {
        steps.clear();
    }
}
