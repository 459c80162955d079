package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;

/** All the checks of one run. It is given the closed tumbling windows in order, with every class at once. */
public final class RunChecks {
    /** How much of a window the run covers. */
    public enum Extent {
        FULL,
        /** The run began well inside it, so it does not count as one of the baseline's windows. */
        FIRST_PART,
        /** The run ended in it, so being too small does not undo the run's verdict. */
        LAST
    }

    static final String NO_WINDOW = "No full window has closed yet.";

    static final Comparator<CheckStatus> GRAVITY = Comparator.<CheckStatus>comparingInt(status ->
                    List.of(Verdict.GOOD, Verdict.NOT_JUDGED, Verdict.ALERT).indexOf(status.getVerdict()))
            .thenComparing(status -> status.getLevel() == AlertLevel.ALARM);

    /** The chance of a false alert in one window, over all checks and classes: 1 in 400 fills of seven hours. */
    private static final double FALSE_ALERTS = 1e-6;

    private static final String MAP = "map";

    private final String run;
    private final RunSettings settings;
    private final Watches watches;
    /** The ids of the changes of conditions that have taken effect. */
    private final List<String> applied = new ArrayList<>();

    private final List<ClassChecks> states = new ArrayList<>();

    /** Causes before their consequences, and for each the class "all" first. */
    private final Map<Check, List<Check>> related = new LinkedHashMap<>();

    private final double firingChance;
    private boolean judgedLast;

    /**
     * Takes up the watch.
     *
     * @param saved by class, what {@link #state} gave, or null for a new run
     * @param memories by class, what {@link #memory} gave, or null
     */
    public RunChecks(
            String run,
            RunSettings settings,
            Watches watches,
            IntFunction<@Nullable ClassChecks> saved,
            IntFunction<@Nullable ClassMemory> memories) {
        this.run = run;
        this.settings = settings;
        this.watches = watches;
        applied.addAll(ClassVerdicts.of(saved.apply(0), "all", settings).changes());
        List<String> names = watches.analysis().classNames();
        List<Check> checks = new ArrayList<>();
        for (String name : names) {
            ClassChecks state =
                    ClassVerdicts.of(saved.apply(states.size()), name, settings).state();
            ClassMemory memory = memories.apply(states.size());
            for (Watch watch : watches.all()) {
                if (watch.spec().byClass() || states.isEmpty()) {
                    checks.add(resume(
                            watch,
                            name,
                            state,
                            memory == null
                                    ? null
                                    : memory.getWatches().get(watch.spec().name())));
                }
            }
            states.add(state);
        }
        checks.sort(Comparator.comparingInt(check -> watches.all().indexOf(check.watch)));
        for (Check check : checks) {
            related.put(
                    check,
                    checks.stream()
                            .filter(other -> !other.equals(check)
                                    && (other.watch.equals(check.watch)
                                            || check.spec.causes().contains(other.spec.name())))
                            .toList());
        }
        // Each is compared over two spans.
        firingChance = FALSE_ALERTS / (2 * checks.size());
    }

    private Check resume(Watch watch, String className, ClassChecks state, @Nullable WatchMemory saved) {
        String name = watch.spec().name();
        Baseline given = ClassVerdicts.referenceOf(className, settings);
        Baseline reference = given == null && state.getInherited() ? state.getBaseline() : given;
        boolean outdated = Conditions.changes(settings).stream()
                .anyMatch(change -> applied.contains(change.getId()) && restarts(change, watch.spec()));
        List<Double> sums = outdated || reference == null || reference.getSums() == null
                ? List.of()
                : reference.getSums().getOrDefault(name, List.of());
        double[] vector = sums.stream().mapToDouble(Double::doubleValue).toArray();
        Baselines baselines = new Baselines(watch, vector, settings.getBaselineWindows(), saved);
        Check check = new Check(watch, className, settings, baselines, saved == null ? List.of() : saved.getFaults());
        check.status = new ClassVerdicts(state)
                .watched().stream()
                        .map(Watched::getStatus)
                        .filter(status -> name.equals(status.getCheck()))
                        .findFirst()
                        .orElse(null);
        return check;
    }

    /**
     * Judges the next closed window, and returns the alerts that fire or clear with it.
     *
     * @param windows by class. In its sums each check notes what it found
     */
    public List<Alert> judge(Instant start, List<Watch.Window> windows, Extent extent, Instant now) {
        Check.Round round = new Check.Round(run, start, extent, now, firingChance, new ArrayList<>());
        Conditions.changes(settings).stream()
                .filter(change -> !change.getTime().isAfter(start) && !applied.contains(change.getId()))
                .forEach(change -> apply(change, round));
        judgedLast = false;
        related.forEach((check, others) -> {
            check.tolerance = watches.tolerance(check.watch, applied);
            if (!watches.isOn(check.watch, applied)) {
                check.close("Its check is off.", start, now, round.alerts());
                check.status = null;
                return;
            }
            int classIndex = watches.analysis().classNames().indexOf(check.className);
            boolean gathering = !check.baselines().isComplete();
            check.judge(windows.get(classIndex), round, others).ifPresent(change -> {
                watches.note(windows.get(classIndex).sums(), check.watch, change);
                judgedLast = true;
            });
            if (gathering
                    && check.baselines().isComplete()
                    && classIndex == 0
                    && !check.baselines().hasReference()
                    && Conditions.changes(settings).stream()
                            .noneMatch(
                                    change -> applied.contains(change.getId()) && Conditions.movesDetector(change))) {
                check.watch.caveat(check.baselines().origin()).ifPresent(states.get(0)::setCaveat);
            }
        });
        IntStream.range(0, states.size())
                .forEach(i -> showBaseline(states.get(i), i, windows.get(i).sums()));
        return round.alerts();
    }

    /** Of the window last judged: the gravest of any class, and good only if every kind of check of "all" says so. */
    public Verdict verdict() {
        List<CheckStatus> faults = related.keySet().stream()
                .map(check -> check.status)
                .filter(status -> status != null && (status.getVerdict() == Verdict.ALERT || status.getLevel() != null))
                .toList();
        return Stream.concat(faults.stream(), new ClassVerdicts(state(0)).byKind(watches).stream())
                .max(GRAVITY)
                .map(CheckStatus::getVerdict)
                .filter(verdict -> judgedLast || verdict == Verdict.ALERT)
                .orElse(Verdict.NOT_JUDGED);
    }

    private void apply(Change change, Check.Round round) {
        applied.add(change.getId());
        related.keySet().stream().filter(check -> restarts(change, check.spec)).forEach(check -> check.restart(round));
        for (int i = 0; i < states.size() && (change.getNewBaseline() || Conditions.movesDetector(change)); i++) {
            states.get(i).setBaseline(null);
            states.get(i).setBaselineWindowsLeft(settings.getBaselineWindows());
            states.get(i).setCaveat(null);
            states.get(i).setInherited(false);
        }
    }

    /** Another acceptance moves whatever a fault of the map moves. The other checks keep their baselines, and their alerts. */
    private static boolean restarts(Change change, Watch.Spec spec) {
        return spec.against() != Watch.Against.LIMIT
                && (change.getNewBaseline()
                        || (Conditions.movesDetector(change)
                                && (spec.name().equals(MAP) || spec.causes().contains(MAP))));
    }

    /**
     * Resolves what still fires, since nobody can act on it any more. The verdicts stay as they are.
     *
     * @param ended how far the run has come in collision time if it may yet go on, and otherwise null
     */
    public List<Alert> endRun(@Nullable Instant ended, Instant now) {
        List<Alert> alerts = new ArrayList<>();
        related.keySet().forEach(check -> check.close("It still held when the run ended.", ended, now, alerts));
        return alerts;
    }

    /** The small part of what a class must remember, which {@link ClassVerdicts} reads. */
    public ClassChecks state(int classIndex) {
        ClassChecks state = states.get(classIndex);
        List<Watched> watched = new ArrayList<>();
        for (Check check : checksOf(classIndex)) {
            if (check.status != null) {
                watched.add(new Watched(
                        check.spec.title(), check.spec.unit(), watches.tolerance(check.watch, applied), check.status));
            }
        }
        return new ClassChecks(
                state.getBaseline(),
                state.getBaselineWindowsLeft(),
                null,
                List.of(),
                0L,
                0L,
                Map.of(),
                watched,
                state.getCaveat(),
                state.getInherited(),
                List.copyOf(applied));
    }

    /** The rest. */
    public ClassMemory memory(int classIndex) {
        Map<String, WatchMemory> memories = new HashMap<>();
        checksOf(classIndex)
                .forEach(check ->
                        memories.put(check.spec.name(), check.baselines().memory(check.faults)));
        return new ClassMemory(memories);
    }

    private List<Check> checksOf(int classIndex) {
        return related.keySet().stream()
                .filter(check ->
                        check.className.equals(watches.analysis().classNames().get(classIndex)))
                .toList();
    }

    /** Gathers the run's first windows for the summary's baseline, until a check has completed its own. */
    private void showBaseline(ClassChecks state, int classIndex, Sums window) {
        if (state.getBaselineWindowsLeft() > 0) {
            Summary summary = watches.analysis().summarise(window, false);
            summary.setClass$(watches.analysis().classNames().get(classIndex));
            Baseline pooled = Observations.pool(state.getBaseline(), Observations.of(summary));
            state.setBaseline(pooled);
            boolean complete = checksOf(classIndex).stream()
                    .anyMatch(check -> (check.spec.name().equals(MAP)
                                    || check.spec.causes().contains(MAP))
                            && check.spec.against() == Watch.Against.BASELINE
                            && check.baselines().isComplete());
            state.setBaselineWindowsLeft(complete ? 0 : state.getBaselineWindowsLeft());
        }
    }
}
