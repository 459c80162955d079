package org.vnstream.monitor.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.state.WatchBaseline;
import org.vnstream.avro.state.WatchHistory;

/**
 * The windows of one check that are not yet part of its baseline. The newest four are single, and older ones are joined
 * into blocks that are no longer than their age. So a few blocks give spans of 1, 3, about 6, 12, 24 windows and so on,
 * each of which can be compared with all that came before it.
 */
final class RecentWindows {
    /** The span that shows a small fault soon, and the fewest windows that end an alert. */
    static final int SHORT_SPAN = 3;

    private static final int SINGLES = SHORT_SPAN + 1;

    /**
     * The newest blocks.
     *
     * @param before the older blocks that may be added to the baseline for it
     * @param beganMs the start of the block before it, since a fault may have begun late in that
     */
    record Span(Pooled seen, Pooled before, long beganMs) {
        /** Some windows alone. */
        Span(Pooled seen) {
            this(seen, Pooled.NONE, seen.startMs());
        }

        /** Where its fault most likely began. The block before a long span is long too, and most of it is healthy. */
        long likelyMs() {
            return seen.windows() > SINGLES ? seen.startMs() : beganMs;
        }
    }

    private final List<Pooled> blocks = new ArrayList<>();
    private Pooled pool = Pooled.NONE;

    /** While a fault lasts, the blocks from before it stand aside, and only the later ones make spans. */
    private @Nullable Integer beforeFault;

    private @Nullable Long previousMs;

    RecentWindows(@Nullable WatchHistory saved) {
        if (saved != null) {
            saved.getRecent().forEach(block -> blocks.add(Pooled.of(block)));
            pool = Pooled.of(saved.getPool());
            beforeFault = saved.getBeforeFault();
            previousMs = saved.getPreviousMs();
        }
    }

    WatchHistory stored(List<WatchBaseline> baselines, Map<String, Double> explained) {
        return new WatchHistory(
                pool.storedUnlessEmpty(),
                blocks.stream().map(Pooled::stored).toList(),
                beforeFault,
                previousMs,
                baselines,
                explained);
    }

    /** Adds a window to those that wait to be judged, and returns their events. */
    long pool(Pooled window) {
        pool = pool.plus(window);
        return Math.round(pool.events());
    }

    /** Where the windows begin that wait to be judged. */
    long pooledFromMs() {
        return pool.startMs();
    }

    void dropPool() {
        pool = Pooled.NONE;
    }

    /** Makes one block of the windows that wait, and returns it. */
    Pooled takePool() {
        Pooled newest = pool.asOneWindow();
        pool = Pooled.NONE;
        blocks.add(newest);
        List<Pooled> active = active();
        double age = 0;
        for (int i = active.size() - 1; i > 0; i--) {
            if (age >= SINGLES && active.get(i).windows() + active.get(i - 1).windows() <= age) {
                Pooled newer = active.remove(i--);
                active.set(i, active.get(i).plus(newer));
            }
            age += active.get(i).windows();
        }
        return newest;
    }

    /** The newest {@link #SHORT_SPAN} blocks, or all if there are fewer, oldest first. */
    List<Pooled> newest() {
        List<Pooled> active = active();
        return active.subList(Math.max(0, active.size() - SHORT_SPAN), active.size());
    }

    /** The spans that end with the newest window, the shortest first. */
    List<Span> spans() {
        int first = blocks.size() - active().size();
        List<Span> spans = new ArrayList<>();
        Pooled seen = Pooled.NONE;
        for (int i = blocks.size() - 1; i >= first; i--) {
            seen = blocks.get(i).plus(seen);
            int length = blocks.size() - i;
            if (length == 1 || length == SHORT_SPAN || length > SINGLES || i == first) {
                int older = beforeFault != null ? first : Math.max(0, Math.min(i, blocks.size() - SHORT_SPAN));
                spans.add(new Span(seen, Pooled.sum(blocks.subList(0, older)), beganBefore(i)));
            }
        }
        return spans;
    }

    /** The blocks that begin in a stretch of time, as one. */
    Pooled between(long fromMs, long toMs) {
        return Pooled.sum(blocks.stream()
                .filter(block -> block.startMs() >= fromMs && block.startMs() < toMs)
                .toList());
    }

    private long beganBefore(int index) {
        long startMs = blocks.get(index).startMs();
        if (index == 0) {
            return Objects.requireNonNullElse(previousMs, startMs);
        }
        return blocks.get(index - 1).endMs() == startMs ? blocks.get(index - 1).startMs() : startMs;
    }

    /**
     * Gives up the oldest blocks, as long as enough windows and events are left. Returns those that may enter the
     * baseline, which none may during a fault.
     */
    List<Pooled> shorten(double windows, double events) {
        List<Pooled> active = active();
        List<Pooled> oldest = new ArrayList<>();
        while (active.size() > 1
                && active.stream().skip(1).mapToDouble(Pooled::windows).sum() >= windows
                && active.stream().skip(1).mapToDouble(Pooled::events).sum() >= events) {
            oldest.add(active.remove(0));
            previousMs =
                    beforeFault != null ? null : oldest.get(oldest.size() - 1).startMs();
        }
        return beforeFault != null ? List.of() : oldest;
    }

    boolean isInFault() {
        return beforeFault != null;
    }

    /** Notes that a fault has held since a time, here or in a check that moves this one. */
    void faultSince(long beganMs) {
        int before =
                (int) blocks.stream().filter(block -> block.endMs() <= beganMs).count();
        beforeFault = beforeFault == null ? before : Math.min(beforeFault, before);
    }

    /** Forgets the windows of a fault, but for the newest few. Those from before it are recent again. */
    void faultOver(int kept) {
        if (beforeFault != null) {
            blocks.subList(beforeFault, Math.max(beforeFault, blocks.size() - kept))
                    .clear();
            previousMs = beforeFault == 0 ? null : previousMs;
            beforeFault = null;
        }
    }

    /** Starts again with these blocks, which follow the window that began at {@code afterMs}. */
    void restart(List<Pooled> first, @Nullable Long afterMs) {
        blocks.clear();
        blocks.addAll(first);
        beforeFault = null;
        previousMs = afterMs;
    }

    private List<Pooled> active() {
        return blocks.subList(Objects.requireNonNullElse(beforeFault, 0), blocks.size());
    }
}
