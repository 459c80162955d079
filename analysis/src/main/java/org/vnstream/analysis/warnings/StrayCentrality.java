package org.vnstream.analysis.warnings;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;

/** Notices centralities outside 0 to 100%, such as a -1 that stands for "unknown". They fall in the outermost narrow bins. */
final class StrayCentrality extends Warning {
    private final int strays = layout.counters(1);

    StrayCentrality() {
        super("strayCentrality");
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        if (event.columns.centrality < 0 || event.columns.centrality > 100) {
            own.only()[strays]++;
        }
    }

    @Override
    void check(double[] sums, long events, Report report) {
        report.warn(
                (long) sums[strays]
                        + " events have a centrality outside 0 to 100%. They count among the most central or the most peripheral ones, which biases the cumulants. Leave them out with --where, or scale the centrality with --column.");
    }
}
