package org.vnstream.analysis.observables;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.FitRecords;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.analysis.sums.Bins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.NullSummary;
import org.vnstream.avro.TestSummary;
import org.vnstream.estimator.ChiSquared;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.estimator.TestResults;
import org.vnstream.estimator.ensemble.Comoments;

/** The three tests of one null, over the events that had them. */
final class TestMoments implements Observable {
    /** The first bin of the p-values is the 5% level. */
    private static final int BINS = 20;

    private final Layout layout;
    private final Hypothesis hypothesis;
    private final int dof;
    private final OneTest wald;
    private final OneTest likelihoodRatio;
    private final OneTest score;

    TestMoments(Hypothesis hypothesis, int dof) {
        layout = new Layout("tests." + FitRecords.name(hypothesis));
        this.hypothesis = hypothesis;
        this.dof = dof;
        wald = new OneTest(layout.comoments(1), Bins.in(layout, BINS, 1));
        likelihoodRatio = new OneTest(layout.comoments(1), Bins.in(layout, BINS, 1));
        score = new OneTest(layout.comoments(1), Bins.in(layout, BINS, 1));
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        TestResults results = event.flow.tests().get(hypothesis);
        if (results != null) {
            wald.add(results.wald(), sums);
            likelihoodRatio.add(results.likelihoodRatio(), sums);
            score.add(results.score(), sums);
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        NullSummary summary =
                new NullSummary(wald.summary(sums, dof), likelihoodRatio.summary(sums, dof), score.summary(sums, dof));
        if (summary.getWald() == null && summary.getLikelihoodRatio() == null && summary.getScore() == null) {
            return;
        }
        report.summary.getTests().put(FitRecords.name(hypothesis), summary);
        var dropped = report.summary.getDroppedParticles();
        if (hypothesis == Hypothesis.TRUTH
                && (dropped.containsKey(Cut.PT_MIN.key) || dropped.containsKey(Cut.PT_MAX.key))) {
            report.warn(
                    "The truth is the flow of all particles. If flow depends on pt, the pt cut makes its tests reject it.");
        }
    }

    private record OneTest(Comoments statistic, Bins pValues) {
        void add(Optional<ChiSquared> test, double[] sums) {
            if (test.isPresent()) {
                statistic.add(sums, test.get().statistic());
                pValues.addBounded(sums, test.get().pValue());
            }
        }

        @Nullable
        TestSummary summary(double[] sums, int dof) {
            long count = statistic.count(sums);
            double mean = statistic.mean(sums, 0);
            if (!Double.isFinite(mean)) {
                return null;
            }
            double rejected = sums[pValues.offset()] / (double) count;
            return new TestSummary(
                    count,
                    mean,
                    Report.finite(statistic.covariance(sums, 0, 0)),
                    dof,
                    rejected,
                    pValues.histogram(sums));
        }
    }
}
