package org.vnstream.app.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.monitor.RunPlan;
import org.vnstream.monitor.checks.RunChecks;
import org.vnstream.monitor.migration.Version1;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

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
    private long number;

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
    List<Alert> pass(int windows, Fault... faults) {
        return pass(windows, event -> {}, faults);
    }

    List<Alert> pass(int windows, Consumer<Event> edit, Fault... faults) {
        SimulationSettings.Builder simulation = beam.get().endless();
        Stream.of(faults).forEach(simulation::fault);
        Simulator simulator = new Simulator(simulation.build());
        Watches watches = new Watches(settings);
        RunAnalysis analysis = watches.analysis();
        int before = alerts.size();
        for (int i = 0; i < windows; i++) {
            Instant start = now();
            List<Sums> sums = analysis.classNames().stream()
                    .map(name -> analysis.emptySums())
                    .toList();
            for (int e = 0; e < events; e++) {
                Event event = simulator.event(number++);
                event.setTime(start);
                edit.accept(event);
                try {
                    AnalysedEvent analysed = analysis.analyse(event);
                    IntStream.of(0, analysed.classIndex())
                            .distinct()
                            .forEach(index -> analysis.add(analysed, sums.get(index)));
                } catch (VnstreamException invalid) {
                    analysis.addInvalid(sums.get(0), 1);
                }
            }
            RunChecks checks = new RunChecks(
                    "r",
                    Version1.settings(settings),
                    watches,
                    index -> read(states, index, ClassChecks.class),
                    index -> read(memories, index, ClassMemory.class));
            alerts.addAll(checks.judge(
                    start, sums.stream().map(watches::window).toList(), RunChecks.Extent.FULL, Instant.EPOCH));
            verdicts.add(checks.verdict());
            for (int index = 0; index < sums.size(); index++) {
                states.put(index, RecordCodec.encode(checks.state(index)));
                memories.put(index, RecordCodec.encode(checks.memory(index)));
            }
        }
        return alerts.stream()
                .skip(before)
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .toList();
    }

    /** The start of the next window. */
    Instant now() {
        return Instant.ofEpochSecond(verdicts.size());
    }

    /** Changes the conditions from the next window on. */
    void change(Consumer<Change> fill) {
        Change change = new Change("r", "change " + now(), now(), "", "", List.of(), false, null, List.of(), false);
        fill.accept(change);
        settings.setChanges(RunPlan.of(settings).with(change).settings().getChanges());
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
