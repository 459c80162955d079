package org.vnstream.analysis.warnings;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;

/** Says that {@code --plane known} has taken the x axis for events that carry no reaction plane. */
final class MissingPlane extends Warning {
    private final int missing = layout.counters(1);

    MissingPlane() {
        super("missingPlane");
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        own.only()[missing] += event.event.getReactionPlane() == null ? 1 : 0;
    }

    @Override
    void check(double[] sums, long events, Report report) {
        if (sums[missing] > 0) {
            report.warn(
                    (sums[missing] < (double) events ? "Some" : "The")
                            + " events have no reaction_plane, so --plane known has taken the x axis for it. If that is the plane, say so with --column reaction_plane=0. If not, name its column there, or give --plane two regions.");
        }
    }
}
