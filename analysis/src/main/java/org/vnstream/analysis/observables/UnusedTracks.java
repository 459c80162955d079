package org.vnstream.analysis.observables;

import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.tiles.Tile;

/** Counts the particles that are fitted, and that some other estimator cannot use as the fit does. */
final class UnusedTracks implements Observable {
    private final Layout layout = new Layout("unusedTracks");
    private final int noisy = layout.counters(1);
    private final int massless = layout.counters(1);
    private final int weighted = layout.counters(1);

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        sums[noisy] += event.tracks.leftOut();
        sums[weighted] += event.columns.weight.length;
        for (Tile tile : event.selected.tiles) {
            if (tile.massless) {
                sums[massless] += tile.tracks();
            }
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        report.summary.setParticleWeights(sums[weighted] > 0 ? true : null);
        if (sums[noisy] > 0) {
            report.warn((long) sums[noisy]
                    + " particles are fitted, but left out of the cumulants, sub-events and regions: their cells' dead sectors would raise the noise more than "
                    + Tracks.MOST_NOISE + " times. Fit fewer harmonics, or cut those cells.");
        }
        if (sums[massless] > 0) {
            report.warn(
                    (long) sums[massless]
                            + " particles have a pid whose mass is not known, so they have no rapidity and are in no range of y. Use eta for them.");
        }
    }
}
