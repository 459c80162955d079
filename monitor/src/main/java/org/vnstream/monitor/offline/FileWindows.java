package org.vnstream.monitor.offline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.Totals;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.monitor.BlocksInMemory;
import org.vnstream.monitor.GoodWindows;
import org.vnstream.monitor.RunMonitor;
import org.vnstream.monitor.RunPlan;
import org.vnstream.monitor.quality.AlertLog;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.JudgedWindow;
import org.vnstream.monitor.quality.RunWarnings;
import org.vnstream.monitor.watches.Watches;

/** The windows of a file: merges the sums of its batches in order, and has each window judged when it closes. */
final class FileWindows {
    private static final CheckStatus ENDED = new CheckStatus(AlertKind.NO_DATA, Verdict.GOOD, "The run has ended.");

    final Totals totals;

    private final String run;
    private final @Nullable Consumer<Summary> eachWindow;
    private final RunPlan plan;

    private final GoodWindows good;
    private final RunMonitor monitor;
    private final NavigableMap<Long, Totals> open = new TreeMap<>();
    private final List<JudgedWindow> judged = new ArrayList<>();
    private final AlertLog alerts = new AlertLog();

    FileWindows(String run, RunPlan plan, @Nullable Consumer<Summary> eachWindow) {
        this.eachWindow = eachWindow;
        this.run = run;
        this.plan = plan;
        totals = new Totals(plan.analysis());
        good = new GoodWindows(plan, GoodWindows.noBlocks(null), new BlocksInMemory(plan.analysis(), new HashMap<>()));
        monitor = new RunMonitor(run, plan, good, unused -> null, unused -> null);
    }

    /** Takes the sums of the next batch, and judges the windows that start before {@code closedMs}. */
    void add(Map<Long, Totals> batch, long closedMs, long earliestMs) {
        batch.forEach((startMs, sums) -> {
            Totals known = startMs == FileClock.NO_WINDOW ? totals : open.putIfAbsent(startMs, sums);
            if (known != null) {
                known.merge(sums);
            }
        });
        judgeBefore(closedMs, earliestMs);
    }

    /** Judges the windows that are still open, and ends the run. {@code failure} says why its input stopped short. */
    JudgedRun end(FileClock clock, @Nullable String failure) {
        judgeBefore(Long.MAX_VALUE, clock.earliestMs());
        alerts.addAll(monitor.end(Instant.now()));
        List<Summary> summaries = totals.summaries(run);
        Optional<String> unjudged = judged.isEmpty()
                ? clock.whyUnjudged().or(() -> Optional.of("There is no window to judge."))
                : clock.whyUnjudged();
        summaries.get(0).setConditions(plan.conditions(false));
        if (unjudged.isPresent()) {
            noteFailure(summaries, failure);
            return JudgedRun.unjudged(summaries, unjudged.get());
        }
        Summary all = summaries.get(0);
        all.setMissedVerdict(clock.late() == 0 ? null : clock.late());
        List<Sums> sums = totals.sums();
        for (int i = 0; i < summaries.size(); i++) {
            Summary summary = summaries.get(i);
            summary.setStart(Instant.ofEpochMilli(judged.get(0).startMs()));
            summary.setEnd(Instant.ofEpochMilli(judged.get(judged.size() - 1).endMs()));
            summary.setReferenceSums(plan.watches().referenceSums(sums.get(i)));
            good.addTo(summary, i, own -> plan.analysis().summarise(own, true));
            RunMonitor.verdicts(plan, summary.getClass$(), monitor.state(i))
                    .addTo(summary, plan.watches(), i == 0 ? ENDED : null);
        }
        noteFailure(summaries, failure);
        return JudgedRun.of(
                summaries,
                judged.stream().map(window -> withLate(window, clock)).toList(),
                alerts);
    }

    /** Marks a run's summaries, "all" first, as incomplete if there is a failure. */
    static void noteFailure(List<Summary> summaries, @Nullable String failure) {
        if (failure != null) {
            summaries.stream()
                    .flatMap(summary -> Stream.of(summary, summary.getGood()))
                    .filter(Objects::nonNull)
                    .forEach(summary -> summary.setState(RunState.INCOMPLETE));
            RunWarnings.add(summaries.get(0), List.of("The input stopped short: " + failure));
        }
    }

    private void judgeBefore(long closedMs, long earliestMs) {
        while (!open.isEmpty() && open.firstKey() < closedMs) {
            long startMs = open.firstKey();
            Totals window = open.pollFirstEntry().getValue();
            totals.merge(window);
            List<Sums> sums = window.sums();
            RunMonitor.Judgement judgement = monitor.judge(
                    startMs, sums, plan.extentOf(startMs, earliestMs, open.isEmpty()), false, Instant.now());
            alerts.addAll(judgement.alerts());
            if (eachWindow != null) {
                Summary summary = plan.analysis().summarise(sums.get(0), false);
                summary.setStart(Instant.ofEpochMilli(startMs));
                summary.setEnd(Instant.ofEpochMilli(startMs + plan.windowMs()));
                eachWindow.accept(summary);
            }
            judged.add(new JudgedWindow(
                    startMs, startMs + plan.windowMs(), plan.analysis().events(sums.get(0)), judgement.verdict()));
        }
    }

    private static JudgedWindow withLate(JudgedWindow window, FileClock clock) {
        long events = window.events() + clock.lateIn(window.startMs());
        return new JudgedWindow(
                window.startMs(),
                window.endMs(),
                events,
                Watches.standing(window.verdict(), (double) window.events(), events));
    }
}
