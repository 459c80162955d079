package org.vnstream.monitor;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.TimeSpan;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.monitor.checks.ClassVerdicts;
import org.vnstream.monitor.checks.RunChecks;
import org.vnstream.monitor.migration.Version1;
import org.vnstream.monitor.migration.Version2;
import org.vnstream.monitor.watches.Watches;

/**
 * Judges the closed windows of one run, in order. The processor and {@code analyse} both go through this class, and so
 * find the same alerts, verdicts and good windows.
 */
public final class RunMonitor {
    /**
     * What came of a window.
     *
     * @param alerts those that fired or cleared with it
     * @param checked what the checks said
     * @param verdict the same, unless they said good and the window is in doubt
     */
    public record Judgement(List<Alert> alerts, Verdict checked, Verdict verdict) {}

    private final RunPlan plan;
    private final GoodWindows good;
    private final RunChecks checks;

    /**
     * Takes up a run where it stands.
     *
     * @param saved by class, what {@link #state} gave in any version, or null for a new run
     * @param memories by class, what {@link #memory} gave, or null
     */
    public RunMonitor(
            String run,
            RunPlan plan,
            GoodWindows good,
            IntFunction<@Nullable ClassChecks> saved,
            IntFunction<@Nullable ClassMemory> memories) {
        this.plan = plan;
        this.good = good;
        Watches watches = plan.watches();
        List<@Nullable ClassChecks> states = new ArrayList<>();
        List<ClassMemory> migrated = new ArrayList<>();
        for (int index = 0; index < plan.analysis().classNames().size(); index++) {
            ClassChecks state = saved.apply(index);
            states.add(Version1.checks(state, watches));
            migrated.add(Version2.memory(state, Version1.memory(state, memories.apply(index), watches), watches));
        }
        this.checks = new RunChecks(run, Version1.settings(plan.settings()), watches, states::get, migrated::get);
    }

    /** What a summary says of the checks of one class, from the small part of their memory. */
    public static ClassVerdicts verdicts(RunPlan plan, String className, @Nullable ClassChecks saved) {
        return ClassVerdicts.of(Version1.checks(saved, plan.watches()), className, plan.settings());
    }

    /**
     * Judges the next closed window.
     *
     * @param window its sums by class, "all" first. What the checks find is noted in them
     * @param inDoubt whether it may lack events or mix conditions, so that it must not be called good
     */
    public Judgement judge(long startMs, List<Sums> window, RunChecks.Extent extent, boolean inDoubt, Instant now) {
        // A window comes again when the run's clock has been set back, and must not count twice.
        good.drop(startMs, Long.MAX_VALUE);
        List<Alert> alerts = checks.judge(
                Instant.ofEpochMilli(startMs),
                window.stream().map(plan.watches()::window).toList(),
                extent,
                now);
        good.dropWaiting(checks.forgottenSinceMs());
        spoil(alerts);
        Verdict checked = checks.verdict();
        Verdict verdict = inDoubt && checked == Verdict.GOOD ? Verdict.NOT_JUDGED : checked;
        good.add(startMs, window, verdict, !inDoubt && checks.defers());
        plan.watches().note(window.get(0), verdict);
        return new Judgement(alerts, checked, verdict);
    }

    /** Ends the run, and returns the resolutions of the alerts that still fire. */
    public List<Alert> end(Instant now) {
        List<Alert> alerts = spoil(checks.endRun(null, now));
        good.finish(checks.examinedUntilMs());
        return alerts;
    }

    /**
     * Resolves the alerts of a run that has long been silent, as of the collision time that it has reached. The run may
     * yet go on, so its windows stay as they are.
     */
    public List<Alert> retire(long reachedMs, Instant now) {
        return spoil(checks.endRun(Instant.ofEpochMilli(reachedMs), now));
    }

    /** Takes the windows that some alerts cover out of the good ones, and widens each alert to the blocks that went. */
    private List<Alert> spoil(List<Alert> alerts) {
        Map<String, List<Alert>> byId = alerts.stream()
                .filter(alert -> alert.getBegan() != null)
                .collect(Collectors.groupingBy(Alert::getId, LinkedHashMap::new, Collectors.toList()));
        for (List<Alert> records : byId.values()) {
            Alert last = records.get(records.size() - 1);
            TimeSpan spoilt = good.drop(
                    last.getBegan().toEpochMilli(),
                    last.getEnded() == null ? Long.MAX_VALUE : last.getEnded().toEpochMilli());
            // The alerts are changed in place. A check holds the same object while its alert fires, so the resolution
            // will have the new beginning too.
            records.forEach(alert -> alert.setBegan(spoilt.getStart()));
            last.setEnded(last.getEnded() == null ? null : spoilt.getEnd());
        }
        return alerts;
    }

    /** The small part of what the checks of a class must remember. */
    public ClassChecks state(int classIndex) {
        return checks.state(classIndex);
    }

    /** The large part of what the checks of a class must remember. Only judging needs it, and summaries do not. */
    public ClassMemory memory(int classIndex) {
        return checks.memory(classIndex);
    }
}
