package org.vnstream.monitor.offline;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.vnstream.monitor.RunPlan;

/** Gives the events of a file their windows, says when those close, and notices a file that is not in order of time. */
final class FileClock {
    /** In place of a window's start, for an event that no open window takes. */
    static final long NO_WINDOW = -1;

    /** Each open window holds its sums in memory, so the grace period counts for this many windows at most. */
    private static final int MOST_GRACE_WINDOWS = 4;

    private static final int MOST_OPEN_WINDOWS = 64;

    /** A few strays do not make a file unordered. They stay out of the good windows, and are counted. */
    private static final double MOST_STRAYS = 0.001;

    private final RunPlan plan;
    private final long graceMs;

    /** The clock follows the earliest of the last three times, as a producer's marks do. */
    private final long[] lastTimesMs = new long[3];

    private final NavigableSet<Long> open = new TreeSet<>();

    /** By the start of their window, the events that came after it had closed. */
    private final Map<Long, Long> lateByWindow = new HashMap<>();

    private long timed;
    private long late;
    private long untimed;
    private long wild;
    private long closedMs;
    private long earliestMs = Long.MAX_VALUE;
    private boolean scattered;

    FileClock(RunPlan plan) {
        this.plan = plan;
        graceMs = Math.min(plan.settings().getGraceMs(), MOST_GRACE_WINDOWS * plan.windowMs());
    }

    /** Takes the next event's time, and returns the start of its window, or {@link #NO_WINDOW}. */
    long windowOf(@Nullable Instant time) {
        if (time == null) {
            untimed++;
            return NO_WINDOW;
        }
        long timeMs = time.toEpochMilli();
        long startMs = plan.windowOf(timeMs);
        lastTimesMs[(int) (timed++ % lastTimesMs.length)] = timeMs;
        if (scattered) {
            return NO_WINDOW;
        }
        if (startMs < closedMs) {
            late++;
            lateByWindow.merge(startMs, 1L, Long::sum);
            return NO_WINDOW;
        }
        earliestMs = Math.min(earliestMs, timeMs);
        open.add(startMs);
        long passedMs = Math.min(lastTimesMs[0], Math.min(lastTimesMs[1], lastTimesMs[2]));
        closedMs = Math.max(closedMs, plan.windowOf(passedMs - graceMs));
        open.headSet(closedMs).clear();
        scattered = open.size() > MOST_OPEN_WINDOWS;
        return startMs;
    }

    /** Takes an event whose time cannot be right. */
    long noWindow() {
        wild++;
        return NO_WINDOW;
    }

    /** The windows that start before this take no more events. */
    long closedMs() {
        return closedMs;
    }

    long earliestMs() {
        return earliestMs;
    }

    /** The events that came after their window had closed. */
    long late() {
        return late;
    }

    long lateIn(long startMs) {
        return lateByWindow.getOrDefault(startMs, 0L);
    }

    /** Why the windows say too little of the events so far for a verdict. */
    Optional<String> whyUnjudged() {
        long events = timed + untimed + wild;
        if (scattered || (double) late > MOST_STRAYS * (double) events) {
            return Optional.of("The events are not in order of time, so the run is not judged: "
                    + (scattered
                            ? "their times jump among many windows"
                            : late + " of " + events + " came after their window had closed")
                    + ". Sort the events, or name the files in order of time.");
        }
        if ((double) untimed > MOST_STRAYS * (double) events) {
            return Optional.of(
                    untimed + " of the " + events + " events have no collision time, so the run is not judged.");
        }
        if ((double) wild > plan.settings().getMaxRejectedFraction() * (double) events) {
            return Optional.of(wild + " of the " + events
                    + " events have a collision time that cannot be right, so the run is not judged.");
        }
        return Optional.empty();
    }
}
