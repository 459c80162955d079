package org.vnstream.monitor;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TimeSpan;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.GoodBlocks;
import org.vnstream.avro.state.WindowBlock;

/**
 * The sums of the windows that the checks have found good. An alert may reach back over windows that were good until
 * then, and sums cannot be subtracted. So the windows are kept in blocks that double in length with their age, and
 * whole blocks are given up. After 25 good windows the blocks hold 8, 8, 4, 2, 1, 1 and 1 of them. Windows whose verdict
 * is deferred wait in blocks of their own, and become good with the next good window.
 */
public final class GoodWindows {
    /**
     * The most blocks that hold a single window. At least three do, because most alerts reach back no further, and then
     * cost no window that is good.
     */
    private static final int MOST_SINGLES = 4;

    private static final int MOST_OF_A_LENGTH = 2;

    private static final int MOST_WAITING = 16;
    private static final int MANY_SPANS = 50;

    /** Where the sums of the blocks are kept. */
    public interface Store {
        Sums get(int classIndex, long startMs);

        /** Stores the sums of the block that starts at {@code startMs}, or for null deletes them. */
        void put(int classIndex, long startMs, @Nullable Sums sums);
    }

    private final RunPlan plan;
    private final GoodBlocks state;
    private final List<WindowBlock> blocks;
    private final List<WindowBlock> waiting;
    private final List<TimeSpan> hindsight;
    private final Store store;
    private final int classes;

    /** By class, the sum of all blocks. It is made again after a block has been given up. */
    private final Map<Integer, Sums> totals = new HashMap<>();

    /** {@code state} is changed in place, and must be saved together with the store. */
    public GoodWindows(RunPlan plan, GoodBlocks state, Store store) {
        this.plan = plan;
        this.state = state;
        this.blocks = new ArrayList<>(state.getBlocks());
        this.store = store;
        this.classes = plan.analysis().classNames().size();
        this.waiting = new ArrayList<>(state.getWaiting());
        this.hindsight = new ArrayList<>(state.getHindsight());
        state.setBlocks(blocks);
        state.setWaiting(waiting);
        state.setHindsight(hindsight);
    }

    /** The state of a run without windows. {@code fromMs} is from when they count, if not from its start. */
    public static GoodBlocks noBlocks(@Nullable Long fromMs) {
        return new GoodBlocks(List.of(), List.of(), List.of(), 0L, fromMs);
    }

    /**
     * Takes the next judged window, with its sums by class.
     *
     * @param deferred whether a window without a verdict may get that of a later one
     */
    void add(long startMs, List<Sums> window, Verdict verdict, boolean deferred) {
        long endMs = startMs + plan.windowMs();
        if (verdict == Verdict.ALERT) {
            waiting.forEach(block -> block.setCutOff(true));
        } else if (verdict == Verdict.NOT_JUDGED && !deferred) {
            dropWaiting(Long.MIN_VALUE);
            state.setUnjudgedUntilMs(endMs);
        } else {
            boolean vouches = !waiting.isEmpty();
            for (int i = 0; i < classes; i++) {
                store.put(i, startMs, window.get(i));
            }
            waiting.add(new WindowBlock(startMs, endMs, plan.analysis().events(window.get(0)), 0, false));
            joinWaiting();
            if (verdict == Verdict.GOOD) {
                admitWaiting(vouches);
            }
        }
    }

    private boolean isOpenPool(WindowBlock block) {
        return !block.getCutOff() && block.getEvents() < plan.settings().getCheckMinEvents();
    }

    /** Small windows wait as one block, and so do the smallest neighbours once many blocks wait. */
    private void joinWaiting() {
        if (waiting.size() > 1 && isOpenPool(waiting.get(waiting.size() - 2))) {
            join(waiting, waiting.size() - 2);
        }
        if (waiting.size() > MOST_WAITING) {
            IntStream.range(0, waiting.size() - 1)
                    .filter(i ->
                            waiting.get(i).getCutOff() == waiting.get(i + 1).getCutOff())
                    .filter(i -> !waiting.get(i).getCutOff()
                            || waiting.get(i).getEndMs() == waiting.get(i + 1).getStartMs())
                    .boxed()
                    .min(Comparator.comparingLong(
                            i -> waiting.get(i).getEvents() + waiting.get(i + 1).getEvents()))
                    .ifPresentOrElse(i -> join(waiting, i), () -> delete(waiting.remove(0)));
        }
    }

    /**
     * Counts the waiting windows as good. {@code noted} says whether to list them in the summary's
     * {@code goodInHindsight}, which is needed if their own verdicts are not GOOD.
     */
    private void admitWaiting(boolean noted) {
        for (WindowBlock block : waiting) {
            if (noted) {
                noteHindsight(block);
            }
            totals.forEach((classIndex, sums) -> sums.merge(store.get(classIndex, block.getStartMs())));
            block.setLevel(0);
            blocks.add(block);
            doubleUp();
        }
        waiting.clear();
    }

    /**
     * Adds a block to the spans that are good in hindsight. Once there are many spans, the last one is extended over
     * windows that are good or under an alert. That keeps the list short, and changes no verdict.
     */
    private void noteHindsight(WindowBlock block) {
        Instant start = Instant.ofEpochMilli(block.getStartMs());
        TimeSpan last = hindsight.isEmpty() ? null : hindsight.get(hindsight.size() - 1);
        if (last != null
                && (last.getEnd().equals(start)
                        || (hindsight.size() >= MANY_SPANS
                                && last.getEnd().toEpochMilli() >= state.getUnjudgedUntilMs()))) {
            start = hindsight.remove(hindsight.size() - 1).getStart();
        }
        hindsight.add(new TimeSpan(start, Instant.ofEpochMilli(block.getEndMs())));
    }

    /** Gives up every window in a stretch. Returns that, widened to the edges of the blocks that it meets. */
    TimeSpan drop(long fromMs, long toMs) {
        long startMs = fromMs;
        long endMs = toMs;
        for (List<WindowBlock> list : List.of(blocks, waiting)) {
            for (WindowBlock block : List.copyOf(list)) {
                if (block.getEndMs() > fromMs && block.getStartMs() < toMs) {
                    list.remove(block);
                    delete(block);
                    totals.clear();
                    startMs = Math.min(startMs, block.getStartMs());
                    endMs = Math.max(endMs, block.getEndMs());
                }
            }
        }
        return new TimeSpan(Instant.ofEpochMilli(startMs), Instant.ofEpochMilli(endMs));
    }

    /**
     * Ends the run. The waiting windows that the checks have examined count as good, and the others are given up. All
     * blocks are then joined, since no alert will reach back any more.
     */
    void finish(long examinedUntilMs) {
        dropWaiting(examinedUntilMs);
        admitWaiting(true);
        while (blocks.size() > 1) {
            join(blocks, blocks.size() - 2);
        }
    }

    /**
     * Gives a run's summary of one class the field {@code good}.
     *
     * @param summarise turns the sums of the good windows into the physics of a summary
     */
    public void addTo(Summary run, int classIndex, Function<Sums, Summary> summarise) {
        Sums sums = totals.computeIfAbsent(classIndex, unused -> {
            Sums all = plan.analysis().emptySums();
            blocks.forEach(block -> all.merge(store.get(classIndex, block.getStartMs())));
            return all;
        });
        Summary good = summarise.apply(sums);
        good.setRun(run.getRun());
        good.setClass$(run.getClass$());
        good.setKind(run.getKind());
        good.setState(run.getState());
        good.setRevision(run.getRevision());
        good.setClasses(run.getClasses());
        good.setSettings(run.getSettings());
        good.setMissedVerdict(run.getMissedVerdict());
        good.setWarnings(good.getWarnings().stream()
                .filter(warning -> !warning.equals(RunAnalysis.ACCEPTANCE_CHANGED))
                .toList());
        if (!blocks.isEmpty()) {
            good.setStart(Instant.ofEpochMilli(blocks.get(0).getStartMs()));
            good.setEnd(Instant.ofEpochMilli(blocks.get(blocks.size() - 1).getEndMs()));
            good.setReferenceSums(
                    run.getState() == RunState.RUNNING ? null : plan.watches().referenceSums(sums));
        }
        run.setGood(good);
        run.setGoodInHindsight(classIndex > 0 || hindsight.isEmpty() ? null : List.copyOf(hindsight));
        run.setGoodFrom(state.getFromMs() == null ? null : Instant.ofEpochMilli(state.getFromMs()));
    }

    /** Wherever too many blocks have one length, the two oldest of them become one. */
    private void doubleUp() {
        int newest = blocks.size() - 1;
        for (int level = 0; ; level++) {
            int oldest = newest - (level == 0 ? MOST_SINGLES : MOST_OF_A_LENGTH);
            if (oldest < 0 || blocks.get(oldest).getLevel() != level) {
                return;
            }
            join(blocks, oldest);
            newest = oldest;
        }
    }

    /** Joins a block and the next. */
    private void join(List<WindowBlock> list, int index) {
        WindowBlock older = list.get(index);
        WindowBlock newer = list.remove(index + 1);
        for (int i = 0; i < classes; i++) {
            Sums sums = store.get(i, older.getStartMs());
            sums.merge(store.get(i, newer.getStartMs()));
            store.put(i, older.getStartMs(), sums);
        }
        delete(newer);
        list.set(
                index,
                new WindowBlock(
                        older.getStartMs(),
                        newer.getEndMs(),
                        older.getEvents() + newer.getEvents(),
                        older.getLevel() + 1,
                        newer.getCutOff()));
    }

    /** Gives up the windows that wait from a time on, since no later verdict will hold for them. */
    void dropWaiting(long sinceMs) {
        while (!waiting.isEmpty() && waiting.get(waiting.size() - 1).getEndMs() > sinceMs) {
            waiting.forEach(earlier -> earlier.setCutOff(true));
            WindowBlock block = waiting.remove(waiting.size() - 1);
            delete(block);
            state.setUnjudgedUntilMs(Math.max(state.getUnjudgedUntilMs(), block.getEndMs()));
        }
    }

    private void delete(WindowBlock block) {
        IntStream.range(0, classes).forEach(classIndex -> store.put(classIndex, block.getStartMs(), null));
    }
}
