package org.vnstream.processor.coverage;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.avro.state.RunCoverage;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Shares;
import org.vnstream.processor.coverage.RecentEvents.Fate;

/**
 * Finds the {@link Gap}s of one run: whether nearly all of its recent events have been judged, and recently. Its clock
 * runs only while the processor is at work. It is kept in memory alone, so that a restart starts the counts again.
 */
public final class Coverage {
    /** A killed processor's open transaction holds its partitions up for as much as 22 s. */
    private static final long STALL_MS = 25_000;

    private static final long STILL_STALLED_MS = 3000;

    /** How long a window may stay open beyond what its length and the grace period explain. */
    private static final long OVERDUE_MS = 15_000;

    /** How long something that happened at one moment counts as going on. */
    private static final long LINGER_MS = 15_000;

    private static final long FLOWING_MS = 2000;
    private static final long NEVER = Long.MIN_VALUE / 2;
    private static final double MOST_MISSED = 0.05;

    /**
     * A share exceeds its limit if a run that is just at the limit would show it with less than this chance. A higher
     * chance is enough to keep the alert firing, so that it does not flap.
     */
    private static final double FIRING_CHANCE = 1e-5;

    private static final double HOLDING_CHANCE = 0.01;

    private final RecentEvents recent = new RecentEvents();
    private final long[] reportedAtMs;
    private long clockMs;
    private long refusedAtMs = NEVER;
    private long lostAtMs = NEVER;
    private long eventsAtMs = NEVER;
    private long gapAtMs;
    private long waitingMs;
    private long waitingEvents;
    private boolean hasJudged;
    private String lastReason = "";

    /** For a run on that many partitions. */
    public Coverage(int partitions) {
        reportedAtMs = new long[partitions];
    }

    /** Lets time pass. {@code caughtUp} says whether every partition is being read to its end. */
    public void pass(long elapsedMs, boolean caughtUp) {
        clockMs += elapsedMs;
        if (caughtUp && clockMs - eventsAtMs <= FLOWING_MS) {
            waitingMs += elapsedMs;
        }
    }

    /** A partition has reported something of this run. */
    public void heardOn(int partition) {
        reportedAtMs[partition] = clockMs;
    }

    public void count(Fate fate, long events) {
        recent.add(fate, events, clockMs);
        if (fate == Fate.IN_TIME) {
            waitingEvents += events;
            eventsAtMs = clockMs;
        }
    }

    /** Takes a partition's notes on this run. */
    public void note(PartitionNotes notes) {
        if (notes.getAfterEnd() > 0) {
            refusedAtMs = clockMs;
        }
        if (notes.getLost() > 0) {
            lostAtMs = clockMs;
        }
        if (notes.getReasons().values().stream().mapToLong(Long::longValue).sum() > notes.getRefused()) {
            lastReason = commonest(notes.getReasons());
        }
    }

    public void windowsJudged() {
        hasJudged = true;
        waitingMs = 0;
        waitingEvents = 0;
    }

    /** The windows that the recent events had missed are open again. */
    public void clockSetBack() {
        recent.clear();
    }

    /**
     * The gaps of this moment, each with a sentence.
     *
     * @param behindMs by partition, how far the reading is behind the present
     * @param live whether the run comes at the pace of its collisions, unlike a replay at full speed
     */
    Map<Gap, String> gaps(RunLedger ledger, RunSettings settings, IntToLongFunction behindMs, boolean live) {
        RunCoverage state = ledger.getCoverage();
        Gap firing = state.getStatus() == null ? null : Gap.of(state.getStatus());
        Map<Gap, String> gaps = shares(
                recent.count(Fate.WINDOWLESS), recent.count(Fate.MISSED), recent.total(), "last", settings, firing);
        // What fired before a restart holds until it is seen to be over.
        long lastRefusalMs = firing == Gap.REFUSED ? Math.max(0, refusedAtMs) : refusedAtMs;
        long stallMs = firing == Gap.STALLED ? STILL_STALLED_MS : STALL_MS;
        if (clockMs - lastRefusalMs < Math.max(LINGER_MS, settings.getIdleMs())) {
            gaps.put(
                    Gap.REFUSED,
                    Deviation.say(
                            "Records keep coming for this run, which has ended: %d have been refused. Give the new"
                                    + " run a name of its own.",
                            state.getAfterEnd()));
        }
        if (hasJustLost() || state.getUnwritten()) {
            gaps.put(Gap.LOST, state.getUnwritten() ? CoverageWarnings.UNWRITTEN : CoverageWarnings.lost(state));
        }
        for (int p = reportedAtMs.length - 1; p >= 0; p--) {
            boolean heldUp = live || clockMs - reportedAtMs[p] >= stallMs;
            if (heldUp
                    && behindMs.applyAsLong(p) >= stallMs
                    && !ledger.getPartitions().get(p).getEnded()) {
                gaps.put(
                        Gap.STALLED,
                        Deviation.say(
                                "Partition %d of the events has fallen %d s behind or more, so this run is not being judged."
                                        + " Look for a producer's open transaction, a large replay, a backlog, or processors whose clocks differ.",
                                p, STALL_MS / 1000));
            }
        }
        long unnamed = recent.count(Fate.UNNAMED);
        if (exceeds(unnamed, recent.total(), settings.getMaxRejectedFraction(), firing == Gap.UNNAMED)
                && !ledger.getIdle()) {
            gaps.put(
                    Gap.UNNAMED,
                    Deviation.say(
                            "%d records that name no run were rejected beside the last %d events, and may be this"
                                    + " run's.",
                            unnamed, recent.total() - unnamed));
        }
        long allowedMs = settings.getWindowMs() + 2 * settings.getGraceMs() + OVERDUE_MS;
        if (firing == Gap.UNCLOSED && !hasJudged && !ledger.getIdle() && waitingMs <= allowedMs) {
            gaps.put(Gap.UNCLOSED, state.getStatus().getReason());
        } else if (waitingMs > allowedMs && waitingEvents >= settings.getCheckMinEvents() && !ledger.getIdle()) {
            gaps.put(
                    Gap.UNCLOSED,
                    Deviation.say(
                            "No window has closed for %d s, while %d events came. The producer's collision times or"
                                    + " progress marks do not keep up with the clock.",
                            waitingMs / 1000, waitingEvents));
        }
        return gaps;
    }

    /** The gaps of the run as a whole, which do not depend on its pace. */
    Map<Gap, String> gapsOfWhole(RunLedger ledger, RunSettings settings) {
        RunCoverage state = ledger.getCoverage();
        lastReason = commonest(state.getReasons());
        return shares(state.getWindowless(), state.getMissed(), ledger.getEvents(), "run's", settings, null);
    }

    /** Notes whether there is a gap now, and returns for how long there has been none. */
    long wholeForMs(boolean gap) {
        if (gap) {
            gapAtMs = clockMs;
        }
        return clockMs - gapAtMs;
    }

    boolean hasJustLost() {
        return clockMs - lostAtMs < LINGER_MS;
    }

    boolean hasSeenEvents() {
        return recent.total() > 0;
    }

    static String commonest(Map<String, Long> reasons) {
        return reasons.entrySet().stream()
                .max(Map.Entry.<String, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse("");
    }

    private Map<Gap, String> shares(
            long windowless, long missed, long events, String which, RunSettings settings, @Nullable Gap firing) {
        Map<Gap, String> gaps = new EnumMap<>(Gap.class);
        if (exceeds(windowless, events, settings.getMaxRejectedFraction(), firing == Gap.REJECTED)) {
            gaps.put(
                    Gap.REJECTED,
                    Deviation.say(
                            "%d of the %s %d events were rejected before they reached a window%s.",
                            windowless, which, events, lastReason.isEmpty() ? "" : ", as here: " + lastReason));
        }
        if (exceeds(missed, events, MOST_MISSED, firing == Gap.LATE)) {
            gaps.put(
                    Gap.LATE,
                    Deviation.say(
                            "%d of the %s %d events came after their window had been judged. A producer lags the"
                                    + " others, or its clock or marks jumped ahead.",
                            missed, which, events));
        }
        return gaps;
    }

    private static boolean exceeds(long part, long whole, double limit, boolean firing) {
        return part > 0
                && Shares.chanceOf((double) part, (double) whole, limit) < (firing ? HOLDING_CHANCE : FIRING_CHANCE);
    }
}
