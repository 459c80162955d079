package org.vnstream.analysis.observables;

import java.util.List;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;

/** A way to measure v_n in any bin of particles, by projecting them on a reference. {@link BinnedFlow} applies it. */
interface Projection {
    /** How many numbers an event gives for each bin. */
    int dimension();

    /** The orders of the products that it takes off in each bin, for the tracks that would pair with themselves. */
    default List<int[]> ownProducts(int n) {
        return List.of();
    }

    /** The event's numbers for harmonic n, with a row of {@link #dimension} numbers for each bin. */
    double[][] terms(AnalysedEvent event, int n, Slots bins);

    /** v_n in one bin, from the means of its {@link #terms} over the events. */
    Measured flow(Means means, int n);

    /** The reason that is reported where {@link #flow} is undefined. */
    default String whyUndefined() {
        return "A region is empty, or the square of the reference's flow came out negative, as noise can make a small one.";
    }

    /**
     * What sums over pairs are multiplied by, so that every event counts about alike, as it does in the cumulants.
     * Otherwise a wide class would show the flow of its most central events.
     */
    static double perPair(AnalysedEvent event) {
        return 1.0 / event.tracks.size() / event.tracks.size();
    }

    /** Sets side by side, for each bin, some numbers that differ by bin and some that are the event's, times a factor. */
    static double[][] rows(double factor, List<double[]> byBin, double... common) {
        double[][] rows = new double[byBin.get(0).length][];
        for (int bin = 0; bin < rows.length; bin++) {
            rows[bin] = new double[byBin.size() + common.length];
            for (int i = 0; i < rows[bin].length; i++) {
                rows[bin][i] = factor * (i < byBin.size() ? byBin.get(i)[bin] : common[i - byBin.size()]);
            }
        }
        return rows;
    }
}
