package org.vnstream.app.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.analysis.Totals;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Event;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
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
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;

/** The checks of a run on simulated windows. Every window goes through the stored form, as after a restart. */
final class WatchedRun {
    final RunSettings settings = Defaults.settings();
    final List<Alert> alerts = new ArrayList<>();
    final List<Verdict> verdicts = new ArrayList<>();
    int events = 200;
    Supplier<SimulationSettings.Builder> beam =
            () -> SimulationSettings.builder().flow(Map.of(2, 0.1)).multiplicity(300);

    private final Map<Integer, byte[]> states = new HashMap<>();
    private final Map<Integer, byte[]> memories = new HashMap<>();
    private final Map<List<Long>, byte[]> goodSums = new HashMap<>();
    private final GoodBlocks blocks = GoodWindows.noBlocks(null);
    private final List<JudgedWindow> judged = new ArrayList<>();
    private final List<Summary> windows = new ArrayList<>();
    private long number;
    private long second;

    WatchedRun() {
        settings.setWindowMs(1000);
        settings.setBaselineWindows(4);
    }

    static Fault sector(double low, double high, double efficiency) {
        return new Fault.WeakSector(0, Long.MAX_VALUE, Math.toRadians(low), Math.toRadians(high), efficiency);
    }

    static Fault fault(Fault.Kind kind, double value) {
        return new Fault.Change(0, Long.MAX_VALUE, kind, value);
    }

    /** The alerts that fire in so many more windows. */
    List<Alert> pass(int count, Fault... faults) {
        return pass(count, event -> {}, faults);
    }

    List<Alert> pass(int count, Consumer<Event> edit, Fault... faults) {
        SimulationSettings.Builder simulation = beam.get().endless();
        Stream.of(faults).forEach(simulation::fault);
        Simulator simulator = new Simulator(simulation.build());
        RunPlan plan = RunPlan.of(settings);
        int before = alerts.size();
        for (int i = 0; i < count; i++, second++) {
            Totals totals = new Totals(plan.analysis());
            for (int e = 0; e < events; e++) {
                Event event = simulator.event(number++);
                event.setTime(now());
                edit.accept(event);
                totals.add(event);
            }
            List<Sums> sums = totals.sums();
            RunMonitor monitor = monitor(plan, good(plan));
            RunMonitor.Judgement judgement =
                    monitor.judge(1000 * second, sums, RunChecks.Extent.FULL, false, Instant.EPOCH);
            alerts.addAll(judgement.alerts());
            verdicts.add(judgement.verdict());
            judged.add(new JudgedWindow(1000 * second, 1000 * (second + 1), events, judgement.verdict()));
            Summary window = plan.analysis().summarise(sums.get(0), false);
            window.setStart(now());
            window.setEnd(now().plusSeconds(1));
            windows.add(window);
            for (int index = 0; index < sums.size(); index++) {
                states.put(index, RecordCodec.encode(monitor.state(index)));
                memories.put(index, RecordCodec.encode(monitor.memory(index)));
            }
        }
        return alerts.stream()
                .skip(before)
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .toList();
    }

    /** The start of the next window. */
    Instant now() {
        return Instant.ofEpochSecond(second);
    }

    /** Lets so many windows go by without events. */
    void skip(int count) {
        second += count;
    }

    /** Changes the conditions from the next window on, and returns the id of that change. */
    String change(Consumer<Change> fill) {
        String id = "change " + Conditions.changes(settings).size();
        Change change = new Change("r", id, now(), "", "", List.of(), false, null, List.of(), false);
        fill.accept(change);
        settings.setChanges(RunPlan.of(settings).with(change).settings().getChanges());
        return id;
    }

    String mask(double low, double high) {
        return change(change -> change.setMasks(List.of(new Area(new Range(low, high), null))));
    }

    /** Corrects for the oldest alert that fires, or throws the refusal. */
    Change correct() {
        Change draft =
                Correction.of(settings, firing().get(0), windows, Instant.MAX).draft();
        change(change -> {
            change.setMasks(draft.getMasks());
            change.setGains(draft.getGains());
        });
        return draft;
    }

    List<Alert> firing() {
        Map<String, Alert> byId = new LinkedHashMap<>();
        alerts.forEach(alert -> byId.put(alert.getId(), alert));
        return byId.values().stream()
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .toList();
    }

    /** Ends the run, and gives what a user would be shown of it. */
    JudgedRun end() {
        RunPlan plan = RunPlan.of(settings);
        GoodWindows good = good(plan);
        alerts.addAll(monitor(plan, good).end(Instant.EPOCH));
        Summary run = new Totals(plan.analysis()).summaries("r").get(0);
        run.getEvents()
                .setFitted(judged.stream().mapToLong(JudgedWindow::events).sum());
        run.setStart(Instant.EPOCH);
        run.setEnd(now());
        good.addTo(run, 0, sums -> plan.analysis().summarise(sums, false));
        AlertLog log = new AlertLog();
        log.addAll(alerts);
        return JudgedRun.of(List.of(run), judged, log);
    }

    private GoodWindows good(RunPlan plan) {
        return new GoodWindows(plan, blocks, new BlocksInMemory(plan.analysis(), goodSums));
    }

    private RunMonitor monitor(RunPlan plan, GoodWindows good) {
        return new RunMonitor(
                "r",
                plan,
                good,
                index -> read(states, index, ClassChecks.class),
                index -> read(memories, index, ClassMemory.class));
    }

    ClassChecks state(int classIndex) {
        return read(states, classIndex, ClassChecks.class);
    }

    /** By the name of the check. */
    Map<String, CheckStatus> statuses(int classIndex) {
        return state(classIndex).getWatched().stream()
                .map(Watched::getStatus)
                .collect(Collectors.toMap(CheckStatus::getCheck, status -> status));
    }

    List<Alert> resolved() {
        return alerts.stream()
                .filter(alert -> alert.getState() == AlertState.RESOLVED)
                .toList();
    }

    private static <T extends SpecificRecord> T read(Map<Integer, byte[]> stored, int index, Class<T> type) {
        return stored.containsKey(index) ? RecordCodec.decode(stored.get(index), type) : null;
    }
}
