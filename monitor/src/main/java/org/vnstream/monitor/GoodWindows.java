package org.vnstream.monitor;

import java.time.Instant;
import java.util.ArrayList;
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
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.GoodBlocks;
import org.vnstream.avro.state.WindowBlock;
import org.vnstream.monitor.quality.RunQuality;

/**
 * The sums of the windows that the checks have found good. An alert may reach back over windows that were good until
 * then, and sums cannot be subtracted. So the windows are kept in blocks that double in length with their age, and
 * whole blocks are given up. After 25 good windows the blocks hold 8, 8, 4, 2, 1, 1 and 1 of them.
 */
public final class GoodWindows {
    /** Most alerts reach back by three windows or fewer, and at least that many stay single. */
    private static final int MOST_SINGLES = 4;

    private static final int MOST_OF_A_LENGTH = 2;

    /** Where the sums of the blocks are kept. */
    public interface Store {
        Sums get(int classIndex, long startMs);

        /** Null deletes them. */
        void put(int classIndex, long startMs, @Nullable Sums sums);
    }

    private final RunPlan plan;
    private final GoodBlocks state;
    private final List<WindowBlock> blocks;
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
        state.setBlocks(blocks);
    }

    /** Takes the next judged window, with its sums by class. Small windows are pooled as {@link RunQuality} pools them. */
    void add(long startMs, List<Sums> window, Verdict verdict) {
        WindowBlock before = state.getWaiting();
        WindowBlock pool = new WindowBlock(
                before == null ? startMs : before.getStartMs(),
                startMs + plan.windowMs(),
                (before == null ? 0 : before.getEvents()) + plan.analysis().events(window.get(0)),
                0);
        boolean waits = RunQuality.waits(verdict, pool.getEvents(), plan.settings());
        if (!waits && verdict != Verdict.GOOD) {
            dropWaiting();
            return;
        }
        for (int i = 0; i < classes; i++) {
            Sums sums = before == null ? window.get(i) : store.get(i, pool.getStartMs());
            if (before != null) {
                sums.merge(window.get(i));
            }
            store.put(i, pool.getStartMs(), sums);
            if (!waits && totals.containsKey(i)) {
                totals.get(i).merge(sums);
            }
        }
        state.setWaiting(waits ? pool : null);
        if (!waits) {
            blocks.add(pool);
            doubleUp();
        }
    }

    /** Gives up every window from a time on. Returns that time, or the start of the block that it falls in. */
    long dropFrom(long timeMs) {
        long edgeMs = timeMs;
        if (state.getWaiting() != null && state.getWaiting().getEndMs() > timeMs) {
            edgeMs = Math.min(edgeMs, state.getWaiting().getStartMs());
            dropWaiting();
        }
        while (!blocks.isEmpty() && blocks.get(blocks.size() - 1).getEndMs() > timeMs) {
            WindowBlock block = blocks.remove(blocks.size() - 1);
            delete(block);
            totals.clear();
            edgeMs = Math.min(edgeMs, block.getStartMs());
        }
        return edgeMs;
    }

    /** Leaves one block, since no alert will reach back any more. */
    void finish() {
        dropWaiting();
        while (blocks.size() > 1) {
            join(blocks.size() - 2);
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
            join(oldest);
            newest = oldest;
        }
    }

    /** Joins a block and the next. */
    private void join(int index) {
        WindowBlock older = blocks.get(index);
        WindowBlock newer = blocks.remove(index + 1);
        for (int i = 0; i < classes; i++) {
            Sums sums = store.get(i, older.getStartMs());
            sums.merge(store.get(i, newer.getStartMs()));
            store.put(i, older.getStartMs(), sums);
        }
        delete(newer);
        blocks.set(
                index,
                new WindowBlock(
                        older.getStartMs(),
                        newer.getEndMs(),
                        older.getEvents() + newer.getEvents(),
                        older.getLevel() + 1));
    }

    private void dropWaiting() {
        if (state.getWaiting() != null) {
            delete(state.getWaiting());
            state.setWaiting(null);
        }
    }

    private void delete(WindowBlock block) {
        IntStream.range(0, classes).forEach(classIndex -> store.put(classIndex, block.getStartMs(), null));
    }
}
