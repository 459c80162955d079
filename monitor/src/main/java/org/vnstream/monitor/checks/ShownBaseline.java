package org.vnstream.monitor.checks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Moments;
import org.vnstream.avro.Summary;
import org.vnstream.avro.state.ClassChecks;

/** The baseline that the summary of one class shows. No check judges by it. */
record ShownBaseline(ClassChecks state) {
    /**
     * Starts the shown baseline anew when the check of the flow gets a new one. It also starts anew when the acceptance
     * changes, because the mean fitted v_n moves with that.
     */
    void follow(Check check, boolean renewed, boolean moved, int windows) {
        boolean leads = check.spec.name().equals(ClassVerdicts.LEADS.get(AlertKind.FLOW_DRIFT));
        if (leads && (renewed || (moved && !state.getInherited()))) {
            state.setBaseline(null);
            state.setBaselineWindowsLeft(windows);
            state.setInherited(false);
        }
    }

    /** Adds a window if it still lacks some. {@code checks} are those of the class, and tell whether the window counts. */
    void gather(RunAnalysis analysis, String className, Sums window, Supplier<List<Check>> checks) {
        if (state.getBaselineWindowsLeft() > 0) {
            Summary summary = analysis.summarise(window, false);
            summary.setClass$(className);
            state.setBaseline(pool(state.getBaseline(), Observations.of(summary)));
            boolean counts = checks.get().stream().anyMatch(check -> check.hadEnough && check.spec.followsDetector());
            state.setBaselineWindowsLeft(state.getBaselineWindowsLeft() - (counts ? 1 : 0));
        }
    }

    /** The same quantities over the events of both. */
    private static Baseline pool(@Nullable Baseline first, Baseline second) {
        if (first == null) {
            return second;
        }
        Map<String, Moments> quantities = new HashMap<>(first.getQuantities());
        second.getQuantities().forEach((name, moments) -> quantities.merge(name, moments, ShownBaseline::pool));
        return new Baseline(
                first.getClass$(),
                first.getFitted() + second.getFitted(),
                first.getRejected() + second.getRejected(),
                quantities);
    }

    private static Moments pool(Moments a, Moments b) {
        long count = a.getCount() + b.getCount();
        double step = b.getMean() - a.getMean();
        double squares = (a.getCount() - 1) * a.getVariance()
                + (b.getCount() - 1) * b.getVariance()
                + step * step * a.getCount() * b.getCount() / count;
        return new Moments(count, a.getMean() + step * b.getCount() / count, squares / (count - 1));
    }
}
