package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** Counts the fitted events that have no particle on a side. */
final class SkippedSubevents implements Observable {
    private final Layout layout;
    private final int count;
    private final Sides sides;

    SkippedSubevents(Sides sides) {
        this.sides = sides;
        layout = new Layout("subevent.skipped");
        count = layout.counters(1);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        if (event.in(sides.backward()).size() == 0 || event.in(sides.forward()).size() == 0) {
            sums[count]++;
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        long skipped = (long) sums[count];
        report.summary.setSubeventSkipped(skipped);
        if (skipped == own.events()) {
            report.warn(
                    "No event had particles on both sides of the gap, so there are no sub-event results. Narrow --eta-gap, or use --region and --measure.");
        }
    }
}
