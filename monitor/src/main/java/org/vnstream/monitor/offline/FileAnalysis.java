package org.vnstream.monitor.offline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.Admission;
import org.vnstream.analysis.EventTotals;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.Totals;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.RunPlan;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.schemas.VnstreamException;

/**
 * Analyses the events of some files, with or without the checks. With them, the calling thread reads, a pool analyses
 * batches of events, and one more thread merges the batches in the file's order and judges the windows. The result so
 * does not depend on the number of threads, and the memory hardly on the length of the file.
 */
public final class FileAnalysis {
    /**
     * What came of the files.
     *
     * @param totals the sums of all its events
     * @param failure why the input stopped short, if it did. The run then covers the events before that
     */
    public record Result(
            JudgedRun run, Totals totals, @Nullable String failure) {}

    private final FileClock clock;
    private final Admission admission;
    private final FileWindows windows;
    private final int threads;
    private final ThreadLocal<RunAnalysis> analyses;
    private final ExecutorService analysers;
    private final ExecutorService judge = Executors.newSingleThreadExecutor();

    /** The batches that are under way, oldest first. Each is done when it has been merged. */
    private final Deque<CompletableFuture<?>> underWay = new ArrayDeque<>();

    @SuppressWarnings("ThreadLocalUsage") // The threads are this object's own, and end with it.
    private FileAnalysis(String run, RunSettings settings, int threads, @Nullable Consumer<Summary> eachWindow) {
        RunPlan plan = RunPlan.of(settings);
        this.clock = new FileClock(plan);
        this.admission = new Admission(settings);
        this.windows = new FileWindows(run, plan, eachWindow);
        this.threads = threads;
        this.analyses = ThreadLocal.withInitial(() -> new Watches(settings).analysis());
        this.analysers = Executors.newFixedThreadPool(threads);
    }

    /**
     * The totals, alerts, quality and good windows of events that are in order of time.
     *
     * @param eachWindow is given the summary of each window in the class "all". If it is null, those are not made
     */
    public static Result judged(
            String run,
            RunSettings settings,
            Iterator<Event> events,
            int threads,
            @Nullable Consumer<Summary> eachWindow) {
        FileAnalysis analysis = new FileAnalysis(run, settings, threads, eachWindow);
        try {
            return analysis.read(events);
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            analysis.analysers.shutdownNow();
            analysis.judge.shutdownNow();
        }
    }

    /** The totals alone. {@code reason} is a sentence that says why the run is not judged. */
    public static Result unjudged(
            String run, RunSettings settings, Iterator<Event> events, int threads, String reason) {
        EventTotals analysis = new EventTotals(settings);
        String failure = null;
        try {
            analysis.addAll(events, threads);
        } catch (VnstreamException e) {
            failure = String.valueOf(e.getMessage());
        }
        return unjudged(run, settings, analysis.totals(), reason, failure);
    }

    static Result unjudged(String run, RunSettings settings, Totals totals, String reason, @Nullable String failure) {
        List<Summary> summaries = totals.summaries(run);
        FileWindows.noteFailure(summaries, failure);
        summaries.get(0).setConditions(RunPlan.of(settings).conditions(false));
        return new Result(JudgedRun.unjudged(summaries, reason), totals, failure);
    }

    private Result read(Iterator<Event> events) {
        Batch batch = new Batch();
        String failure = null;
        try {
            while (events.hasNext()) {
                add(events.next(), batch);
                if (batch.isFull()) {
                    submit(batch);
                    batch = new Batch();
                }
            }
        } catch (VnstreamException e) {
            failure = String.valueOf(e.getMessage());
        }
        submit(batch);
        underWay.forEach(CompletableFuture::join);
        return new Result(windows.end(clock, failure), windows.totals, failure);
    }

    private void add(Event event, Batch batch) {
        Optional<String> wild = admission.whyWild(event);
        long windowMs = wild.isPresent() ? clock.noWindow() : clock.windowOf(event.getTime());
        batch.add(windowMs, event, wild.or(() -> admission.whyDuplicate(event)).orElse(null));
    }

    private void submit(Batch batch) {
        // Two more than the threads keep those busy while one batch is read and another is merged.
        if (underWay.size() >= threads + 2) {
            underWay.remove().join();
        }
        long closedMs = clock.closedMs();
        long earliestMs = clock.earliestMs();
        CompletableFuture<Map<Long, Totals>> sums =
                CompletableFuture.supplyAsync(() -> batch.analyse(analyses.get()), analysers);
        underWay.add(CompletableFuture.runAsync(() -> windows.add(sums.join(), closedMs, earliestMs), judge));
    }
}
