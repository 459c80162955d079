package org.vnstream.benchmarks.alerts;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.vnstream.analysis.Totals;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.state.GoodBlocks;
import org.vnstream.monitor.BlocksInMemory;
import org.vnstream.monitor.GoodWindows;
import org.vnstream.monitor.RunMonitor;
import org.vnstream.monitor.RunPlan;
import org.vnstream.monitor.checks.RunChecks;
import org.vnstream.monitor.correction.Correction;
import org.vnstream.monitor.quality.AlertLog;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.JudgedWindow;
import org.vnstream.schemas.Defaults;

/** A run whose windows are analysed and judged one at a time, and on which a shift can act between two of them. */
final class PlayedRun {
    private static final long WINDOW_MS = 1000;

    private final GoodBlocks blocks = GoodWindows.noBlocks(null);
    private final Map<List<Long>, byte[]> stored = new HashMap<>();
    private final List<Sums> sums = new ArrayList<>();
    private final List<JudgedWindow> judged = new ArrayList<>();
    private final Map<String, Alert> alerts = new LinkedHashMap<>();
    private RunPlan plan;
    private GoodWindows good;
    private RunMonitor monitor;

    PlayedRun() {
        RunSettings settings = Defaults.settings();
        settings.setWindowMs(WINDOW_MS);
        plan = RunPlan.of(settings);
        good = new GoodWindows(plan, blocks, new BlocksInMemory(plan.analysis(), stored));
        monitor = new RunMonitor("shift", plan, good, unused -> null, unused -> null);
    }

    /** Takes the events of the next window. */
    void judge(Stream<Event> events) {
        Instant start = now();
        Totals totals = new Totals(plan.analysis());
        events.forEach(event -> {
            event.setTime(start);
            // A detector's events have no truth, and no check looks at it.
            event.setTruth(null);
            totals.add(event);
        });
        List<Sums> window = totals.sums();
        RunMonitor.Judgement judgement =
                monitor.judge(start.toEpochMilli(), window, RunChecks.Extent.FULL, false, start);
        judgement.alerts().forEach(alert -> alerts.put(alert.getId(), alert));
        sums.add(window.get(0));
        judged.add(new JudgedWindow(
                start.toEpochMilli(),
                start.toEpochMilli() + WINDOW_MS,
                plan.analysis().events(window.get(0)),
                judgement.verdict()));
    }

    List<Alert> firing() {
        return alerts.values().stream()
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .toList();
    }

    List<Change> changesInForce() {
        return Conditions.inForce(plan.settings(), Instant.MAX);
    }

    /** Changes the conditions from the next window on. */
    void change(Consumer<Change> fill) {
        String id = "change " + Conditions.changes(plan.settings()).size();
        Change change = new Change("shift", id, now(), "", "", List.of(), false, null, List.of(), false);
        fill.accept(change);
        plan = plan.with(change);
        good = new GoodWindows(plan, blocks, new BlocksInMemory(plan.analysis(), stored));
        monitor = new RunMonitor("shift", plan, good, monitor::state, monitor::memory);
    }

    /** Presses "Correct and go on". Returns what that did, or throws the refusal. */
    String correct(Alert alert) {
        List<Summary> windows = new ArrayList<>();
        for (int i = (int) (alert.getBegan().toEpochMilli() / WINDOW_MS); i < sums.size(); i++) {
            Summary window = plan.analysis().summarise(sums.get(i), false);
            window.setStart(Instant.ofEpochMilli(judged.get(i).startMs()));
            window.setEnd(Instant.ofEpochMilli(judged.get(i).endMs()));
            windows.add(window);
        }
        Correction found = Correction.of(plan.settings(), alert, windows, Instant.MAX);
        change(change -> {
            change.setMasks(found.draft().getMasks());
            change.setGains(found.draft().getGains());
        });
        return found.what();
    }

    /** Ends the run, and gives what a user would be shown of it. */
    JudgedRun end() {
        monitor.end(now()).forEach(alert -> alerts.put(alert.getId(), alert));
        Summary run = new Totals(plan.analysis()).summaries("shift").get(0);
        run.getEvents()
                .setFitted(judged.stream().mapToLong(JudgedWindow::events).sum());
        run.setStart(Instant.EPOCH);
        run.setEnd(now());
        good.addTo(run, 0, own -> plan.analysis().summarise(own, false));
        AlertLog log = new AlertLog();
        log.addAll(List.copyOf(alerts.values()));
        return JudgedRun.of(List.of(run), judged, log);
    }

    private Instant now() {
        return Instant.ofEpochMilli(judged.size() * WINDOW_MS);
    }
}
