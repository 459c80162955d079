package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RatioMap;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.monitor.watches.CalibrationWatch;
import org.vnstream.monitor.watches.DeclaredMaps;
import org.vnstream.monitor.watches.MapWatch;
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

    /**
     * The chance of a false alert in one window, over all checks and classes. That is one alert in 400 fills of seven
     * hours.
     */
    private static final double FALSE_ALERTS = 1e-6;

    private static final String ROTATED =
            "With --rotate-events the check calibration is not judged, so a hole that is there from the start goes unnoticed.";

    private final String run;
    private final RunSettings settings;
    private final Watches watches;
    private final List<ClassChecks> states = new ArrayList<>();

    /**
     * Every check, with the checks whose alerts may explain its faults. They are judged in this order: causes before
     * their consequences, and the class "all" before the others.
     */
    private final Map<Check, List<Check>> related = new LinkedHashMap<>();

    private final Check map;
    private final Check calibration;
    private final double firingChance;

    /** The ids of the changes of conditions that are in force. */
    private List<String> applied;

    private @Nullable Long reachedMs;
    private @Nullable DetectorView view;
    private long forgottenSinceMs = Long.MAX_VALUE;

    /**
     * Makes the checks, and restores what they remember of the run.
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
        List<Check> checks = new ArrayList<>();
        for (String name : watches.analysis().classNames()) {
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
        applied = new ClassVerdicts(states.get(0)).changes();
        reachedMs = states.get(0).getReachedMs();
        checks.sort(Comparator.comparingInt(check -> watches.all().indexOf(check.watch)));
        for (Check check : checks) {
            related.put(
                    check,
                    checks.stream()
                            .filter(other -> !other.equals(check)
                                    && (other.watch.equals(check.watch)
                                            || check.spec.causes().containsKey(other.spec.name())))
                            .toList());
        }
        map = named(checks, MapWatch.NAME);
        calibration = named(checks, CalibrationWatch.NAME);
        // A check has two chances of a false alert in each window, one for each of its two short spans. The longer
        // spans overlap from window to window, and add little to that.
        firingChance = FALSE_ALERTS / (2 * checks.size());
    }

    private static Check named(List<Check> checks, String name) {
        return checks.stream()
                .filter(check -> check.spec.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private Check resume(Watch watch, String className, ClassChecks state, @Nullable WatchMemory saved) {
        String name = watch.spec().name();
        Baseline given = ClassVerdicts.referenceOf(className, settings);
        Baseline reference = given == null && state.getInherited() ? state.getBaseline() : given;
        List<Double> sums = reference == null || reference.getSums() == null
                ? List.of()
                : reference.getSums().getOrDefault(name, List.of());
        Check check = new Check(
                watch,
                className,
                settings,
                sums.stream().mapToDouble(Double::doubleValue).toArray(),
                saved);
        for (Watched watched : new ClassVerdicts(state).watched()) {
            if (name.equals(watched.getStatus().getCheck())) {
                check.status = watched.getStatus();
                check.resolution = watched.getResolution();
            }
        }
        return check;
    }

    /**
     * Judges the next closed window, and returns the alerts that fire or clear with it.
     *
     * @param windows by class. In its sums each check notes what it found
     */
    public List<Alert> judge(Instant start, List<Watch.Window> windows, Extent extent, Instant now) {
        long startMs = start.toEpochMilli();
        long endMs = startMs + settings.getWindowMs();
        long acceptance = watches.declared().inForceAt(startMs);
        Pooled newest = Pooled.of(startMs, endMs, map.watch.observe(windows.get(0)), acceptance);
        view = new DetectorView(watches.declared(), map.baselines.origin(), newest);
        Round round = new Round(run, startMs, endMs, acceptance, extent, now, firingChance, view, new ArrayList<>());
        related.keySet().forEach(Check::beginRound);
        related.forEach((check, others) -> {
            if (reachedMs != null
                    && check.spec.against() == Watch.Against.CLOCK
                    && watches.isOn(check.watch, applied)) {
                check.tolerance = watches.tolerance(check.watch, applied);
                EmptyWindows.judge(check, others, reachedMs, round, watches);
            }
        });
        related.keySet().forEach(Check::beginRound);
        followChanges(round);
        reachedMs = endMs;
        Optional<Instant> pause = Conditions.pausedUntil(settings, start);
        related.forEach((check, others) -> {
            if (!watches.isOn(check.watch, applied)) {
                check.switchOff(round);
            } else if (pause.isPresent()) {
                check.pause(round);
            } else if (check.equals(calibration) && settings.getRotationSeed() != null) {
                check.say(Verdict.NOT_JUDGED, ROTATED);
                states.get(0).setCaveat(ROTATED);
            } else {
                Watch.Window window =
                        windows.get(watches.analysis().classNames().indexOf(check.className));
                check.judge(window, round, others, !isUncalibrated())
                        .ifPresent(change -> watches.note(window.sums(), check.watch, change));
                distrustPast(round);
            }
        });
        unlearn();
        if (verdict() != Verdict.ALERT && pause.isEmpty()) {
            IntStream.range(0, states.size())
                    .forEach(i -> showBaseline(i, windows.get(i).sums()));
        }
        return round.alerts();
    }

    /** Gives each check the tolerances and the baseline that are in force, and tells it of another acceptance. */
    private void followChanges(Round round) {
        List<Change> inForce = Conditions.inForce(settings, round.start());
        // A change that an undo has brought back is not fresh, and one that has come late is.
        Set<String> undone = Conditions.changes(settings).stream()
                .map(Change::getUndoes)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        List<String> fresh = inForce.stream()
                .filter(change -> !applied.contains(change.getId())
                        && (!undone.contains(change.getId())
                                || reachedMs == null
                                || change.getTime().toEpochMilli() >= reachedMs))
                .map(Change::getId)
                .toList();
        applied = inForce.stream().map(Change::getId).toList();
        boolean moved = reachedMs != null && watches.declared().inForceAt(reachedMs - 1) != round.acceptance();
        forgottenSinceMs = Long.MAX_VALUE;
        for (Check check : related.keySet()) {
            boolean leads = check.className.equals("all") && ClassVerdicts.LEADS.containsValue(check.spec.name());
            check.tolerance = watches.tolerance(check.watch, applied);
            if (moved && check.spec.followsDetector()) {
                forgottenSinceMs = Math.min(forgottenSinceMs, leads ? check.recent.pooledFromMs() : Long.MAX_VALUE);
                check.detectorChanged(round);
            }
            String baseline = Conditions.baselineOf(check.spec.name(), inForce);
            boolean renewed =
                    check.spec.against().hasBaseline() && check.useBaseline(baseline, fresh.contains(baseline), round);
            forgottenSinceMs = renewed && leads ? Long.MIN_VALUE : forgottenSinceMs;
            new ShownBaseline(states.get(watches.analysis().classNames().indexOf(check.className)))
                    .follow(check, renewed, moved, settings.getBaselineWindows());
        }
    }

    private boolean isUncalibrated() {
        return calibration.status != null && calibration.status.getVerdict() == Verdict.ALERT;
    }

    /** What an alert has covered goes into no baseline, and so no other check tells of it again in hindsight. */
    private void distrustPast(Round round) {
        for (Alert alert : round.alerts()) {
            if (alert.getBegan() != null && alert.getEnded() != null) {
                related.keySet()
                        .forEach(check -> check.baselines.distrust(
                                alert.getBegan().toEpochMilli(),
                                alert.getEnded().toEpochMilli()));
            }
        }
    }

    /**
     * Takes windows out of the baselines that are still being gathered, if they disagree with the acceptance or a fault
     * has moved them. That includes earlier windows, because an alert reaches back to where its fault began.
     */
    private void unlearn() {
        related.forEach((check, others) -> Stream.concat(others.stream(), Stream.of(check))
                .filter(Check::isAlerting)
                .flatMap(failing -> failing.faults.told().stream())
                .forEach(fault -> check.baselines.distrust(fault.getBeganMs(), Long.MAX_VALUE)));
        for (FaultTrack fault : isUncalibrated() ? calibration.faults.tracks() : List.<FaultTrack>of()) {
            related.keySet().forEach(check -> check.baselines.distrust(fault.getBeganMs(), Long.MAX_VALUE));
        }
    }

    /**
     * The verdict on the window last judged. It is the gravest of any class, and is good only if every kind of check of
     * the class "all" says so.
     */
    public Verdict verdict() {
        List<CheckStatus> faults = related.keySet().stream()
                .map(check -> check.status)
                .filter(status -> status != null && ClassVerdicts.isFault(status))
                .toList();
        boolean judged = related.keySet().stream()
                .anyMatch(check -> check.hadEnough && check.spec.against() != Watch.Against.CLOCK);
        return Stream.concat(faults.stream(), leads().stream())
                .max(ClassVerdicts.GRAVITY)
                .map(CheckStatus::getVerdict)
                .filter(verdict -> judged || verdict == Verdict.ALERT)
                .orElse(Verdict.NOT_JUDGED);
    }

    /** Whether the window last judged has no verdict only for want of more events, so that a later one can vouch for it. */
    public boolean defers() {
        List<CheckStatus> leads = leads();
        return related.keySet().stream().anyMatch(check -> check.defers)
                && related.keySet().stream()
                        .filter(check -> check.status != null
                                && check.status.getVerdict() != Verdict.GOOD
                                && (check.status.getLevel() != null
                                        || (check.className.equals("all") && leads.contains(check.status))))
                        .allMatch(check -> check.defers);
    }

    /**
     * A change of conditions can make the checks drop windows whose verdict they had deferred. This is the time from
     * which the last window's changes have done so, or {@code Long.MAX_VALUE}.
     */
    public long forgottenSinceMs() {
        return forgottenSinceMs;
    }

    private List<CheckStatus> leads() {
        return new ClassVerdicts(state(0, null)).byKind(watches);
    }

    /**
     * Resolves what still fires, since nobody can act on it any more. The verdicts stay as they are.
     *
     * @param ended how far the run has come in collision time if it may yet go on, and otherwise null
     */
    public List<Alert> endRun(@Nullable Instant ended, Instant now) {
        List<Alert> alerts = new ArrayList<>();
        if (ended == null && reachedMs != null) {
            DetectorView detector = new DetectorView(watches.declared(), map.baselines.origin(), Pooled.NONE);
            Round round = new Round(
                    run, reachedMs, reachedMs, DeclaredMaps.FIRST, Extent.LAST, now, firingChance, detector, alerts);
            for (Check check : related.keySet()) {
                check.tolerance = watches.tolerance(check.watch, applied);
                check.conclude(round);
                distrustPast(round);
            }
        }
        related.keySet().forEach(check -> check.faults.close("It still held when the run ended.", ended, now, alerts));
        return alerts;
    }

    /** After the run's end: up to where the leading checks have looked at the windows that had no verdict. */
    public long examinedUntilMs() {
        return checksOf(0).stream()
                .filter(check ->
                        ClassVerdicts.LEADS.containsValue(check.spec.name()) && watches.isOn(check.watch, applied))
                .mapToLong(check -> check.baselines.isComplete() ? check.recent.pooledFromMs() : Long.MIN_VALUE)
                .min()
                .orElse(Long.MIN_VALUE);
    }

    /** The small part of what a class must remember, which {@link ClassVerdicts} reads. */
    public ClassChecks state(int classIndex) {
        if (classIndex > 0 || view == null) {
            return state(classIndex, states.get(classIndex).getRecentMap());
        }
        Pooled newest = map.recent.newest().stream()
                .filter(window -> window.startMs() < view.newest().startMs()
                        && window.acceptances()
                                .keySet()
                                .equals(view.newest().acceptances().keySet()))
                .reduce(view.newest(), Pooled::plus);
        return state(0, new DetectorView(watches.declared(), map.baselines.origin(), newest).ratios());
    }

    private ClassChecks state(int classIndex, @Nullable RatioMap recentMap) {
        ClassChecks state = states.get(classIndex);
        List<Watched> watched = new ArrayList<>();
        for (Check check : checksOf(classIndex)) {
            if (check.status != null) {
                Tolerance tolerance = watches.tolerance(check.watch, applied);
                watched.add(
                        new Watched(check.spec.title(), check.spec.unit(), tolerance, check.status, check.resolution));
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
                applied,
                reachedMs,
                recentMap);
    }

    /** The large part of what a class must remember: the recent windows, baselines and faults of its checks. */
    public ClassMemory memory(int classIndex) {
        Map<String, WatchMemory> memories = new HashMap<>();
        checksOf(classIndex).forEach(check -> memories.put(check.spec.name(), check.memory()));
        return new ClassMemory(memories);
    }

    private List<Check> checksOf(int classIndex) {
        return related.keySet().stream()
                .filter(check ->
                        check.className.equals(watches.analysis().classNames().get(classIndex)))
                .toList();
    }

    private void showBaseline(int classIndex, Sums window) {
        new ShownBaseline(states.get(classIndex))
                .gather(
                        watches.analysis(),
                        watches.analysis().classNames().get(classIndex),
                        window,
                        () -> checksOf(classIndex));
    }
}
