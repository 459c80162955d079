package org.vnstream.processor.analysis;

import org.vnstream.avro.UnfoldedFlow;
import org.vnstream.estimator.ensemble.FlowDistribution;
import org.vnstream.estimator.ensemble.Unfolding;

/** The distribution of the true v_n. Unfolding takes milliseconds, so it is done for whole runs only. */
final class TrueDistribution implements Statistic {
    private final int n;
    private final Unfolding unfolding;

    TrueDistribution(Layout layout, int n) {
        this.n = n;
        unfolding = new Unfolding(layout.size());
        layout.counters(unfolding.size());
    }

    @Override
    public void add(AnalysedEvent event, double[] sums) {
        unfolding.add(sums, event.flow.harmonic(n));
    }

    @Override
    public void report(double[] sums, Report report) {
        if (!report.wholeRun) {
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
        long leftOut = report.summary.getEvents().getFitted() - unfolding.count(sums);
        if (leftOut > 0) {
            report.warn("The unfolding of v" + n + " leaves out " + leftOut + " events whose error is above "
                    + Unfolding.MAX_ERROR + ".");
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
}
