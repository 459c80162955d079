package org.vnstream.processor.analysis;

/** One thing that is measured over many events. It takes its room from the {@link Layout} when it is made. */
interface Statistic {
    /** Adds an event that was fitted. */
    void add(AnalysedEvent event, double[] sums);

    /** Writes its part of the summary of at least one fitted event. */
    void report(double[] sums, Report report);
}
