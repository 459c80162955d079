package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.UnfoldedFlow;
import org.vnstream.estimator.ensemble.FlowDistribution;
import org.vnstream.estimator.ensemble.Unfolding;

/** The distribution of the true v_n. Unfolding takes milliseconds, so it is done for whole runs only. */
final class TrueDistribution implements Observable {
    private final Layout layout;
    private final int n;
    private final boolean weighted;
    private final Unfolding unfolding;

    TrueDistribution(int n, boolean weighted) {
        this.weighted = weighted;
        layout = new Layout("unfolding.v" + n);
        this.n = n;
        unfolding = new Unfolding(layout.size());
        layout.counters(unfolding.size());
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        unfolding.add(sums, event.flow.harmonic(n));
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        if (!report.wholeRun) {
            return;
        }
        if (weighted) {
            report.warn(
                    "The true distribution of v_n is not unfolded from weighted events: leave out --event-weights or --unfold.");
            return;
        }
        if (report.summary.getMeanMultiplicity() < Counts.LOW_MULTIPLICITY) {
            report.warn("The true distribution of v_n is not unfolded under a mean multiplicity of "
                    + Counts.LOW_MULTIPLICITY + ".");
            return;
        }
        FlowDistribution flow = unfolding.unfold(sums).orElse(null);
        if (flow == null) {
            report.warn("The true distribution of v_n is not unfolded from fewer than " + Unfolding.MIN_EVENTS
                    + " usable events.");
            return;
        }
        long leftOut = own.events() - unfolding.count(sums);
        if (leftOut > 0) {
            report.warn("The unfolding of v" + n + " leaves out " + leftOut + " events whose error is above "
                    + Unfolding.MAX_ERROR + ".");
        }
        if (disagreesWithRms(flow, report.harmonic(n))) {
            report.warn("The unfolded v" + n + " disagrees with its rms. Unfolding assumes that v" + n
                    + " does not change with multiplicity: use narrower classes.");
        }
        report.harmonic(n)
                .setUnfolded(new UnfoldedFlow(
                        0.0,
                        flow.high(),
                        flow.probabilities(),
                        Report.estimate(flow.mean(), flow.meanError()),
                        Report.estimate(flow.spread(), flow.spreadError()),
                        flow.iterations()));
    }

    /** The unfolding favours the events with small errors, while rms counts all alike. */
    private static boolean disagreesWithRms(FlowDistribution flow, HarmonicSummary summary) {
        Double rms = summary.getRms();
        Double error = summary.getRmsError();
        return rms != null
                && error != null
                && Math.abs(Math.hypot(flow.mean(), flow.spread()) - rms) > Math.max(0.02 * rms, 3 * error);
    }
}
