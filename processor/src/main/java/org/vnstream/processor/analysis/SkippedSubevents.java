package org.vnstream.processor.analysis;

/** Counts the fitted events that had a side which could not be fitted. */
final class SkippedSubevents implements Statistic {
    private final int count;

    SkippedSubevents(Layout layout) {
        count = layout.counters(1);
    }

    @Override
    public void add(AnalysedEvent event, double[] sums) {
        if (event.sides == null) {
            sums[count]++;
        }
    }

    @Override
    public void report(double[] sums, Report report) {
        long skipped = (long) sums[count];
        report.summary.setSubeventSkipped(skipped);
        if (skipped == report.summary.getEvents().getFitted()) {
            report.warn("No event had enough particles on both sides of the gap, so there are no sub-event results.");
        }
    }
}
