package org.vnstream.analysis.warnings;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Counts;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.ensemble.Comoments;

/** Notices a centrality from 0 to 1 where percent is meant. All events then fall in one narrow bin. */
final class FractionalCentrality extends Warning {
    /** Beyond what counting gives, the multiplicity spreads by a few percent in the most central 1% of all collisions. */
    private static final double MOST_SPREAD = 0.1;

    /** The mean and variance of the multiplicity, over the events whose centrality is at most 1. */
    private final Comoments multiplicity = layout.comoments(1);

    FractionalCentrality() {
        super("fractionalCentrality");
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        if (event.columns.centrality <= 1) {
            multiplicity.add(own.only(), event.flow.multiplicity());
        }
    }

    @Override
    void check(double[] sums, long events, Report report) {
        double mean = multiplicity.mean(sums, 0);
        if (multiplicity.count(sums) == events
                && events >= Counts.FEW_EVENTS
                && multiplicity.covariance(sums, 0, 0) > 2 * mean + Math.pow(MOST_SPREAD * mean, 2)) {
            report.warn(
                    "No centrality is above 1, though the multiplicity varies widely, so it looks like a fraction. It is read as percent, which puts all events in one narrow bin and biases the cumulants. Give --column centrality=100*centrality, or --centrality-by.");
        }
    }
}
