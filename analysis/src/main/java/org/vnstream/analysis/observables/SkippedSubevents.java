package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;

/** Counts the fitted events that had a side which could not be fitted. */
final class SkippedSubevents implements Observable {
    private final Layout layout;
    private final int count;

    SkippedSubevents() {
        layout = new Layout("subevent.skipped");
        count = layout.counters(1);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        if (event.sides == null) {
            sums[count]++;
        }
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        long skipped = (long) sums[count];
        report.summary.setSubeventSkipped(skipped);
        if (skipped == own.events()) {
            report.warn("No event had enough particles on both sides of the gap, so there are no sub-event results.");
        }
    }
}
