package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Bins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.avro.Occupancy;
import org.vnstream.estimator.Azimuth;

/**
 * Where the particles fall in azimuth. Flow moves whole events together, so the counts are not Poisson, and the
 * variance of each bin's share is taken from the events.
 */
final class PhiOccupancy implements Observable {
    private static final int BINS = Patches.SECTORS;

    /** A variance under this share of the mean square that it was taken from is rounding. */
    private static final double ROUNDING = 1e-12;

    private final Layout layout;
    private final Bins particles;

    /** Σd, Σd² and Σ d·d_next for each bin. With d the share less 1/36, few digits cancel in a variance. */
    private final int first;

    private final int second;
    private final int withNext;

    PhiOccupancy() {
        layout = new Layout("occupancy");
        particles = Bins.in(layout, BINS, Azimuth.TURN);
        first = layout.counters(BINS);
        second = layout.counters(BINS);
        withNext = layout.counters(BINS);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        int[] counts = event.turnedPatches().bySector;
        double[] excess = new double[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            int count = counts[bin];
            sums[particles.offset() + bin] += count;
            excess[bin] = (double) count / event.selected.particles.size() - 1.0 / BINS;
        }
        for (int bin = 0; bin < BINS; bin++) {
            sums[first + bin] += excess[bin];
            sums[second + bin] += excess[bin] * excess[bin];
            sums[withNext + bin] += excess[bin] * excess[(bin + 1) % BINS];
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        double events = (double) own.events();
        List<Double> share = new ArrayList<>(BINS);
        List<Double> variance = new ArrayList<>(BINS);
        List<Double> nextCovariance = new ArrayList<>(BINS);
        for (int bin = 0; bin < BINS; bin++) {
            double sum = sums[first + bin];
            share.add(sums[particles.offset() + bin] == 0 ? 0 : sum / events + 1.0 / BINS);
            variance.add(Math.max(0, covariance(sums[second + bin], sum * sum, events)));
            nextCovariance.add(covariance(sums[withNext + bin], sum * sums[first + (bin + 1) % BINS], events));
        }
        report.summary.setOccupancy(new Occupancy(particles.histogram(sums), share, variance, nextCovariance));
    }

    /** 0 for a single event. */
    private static double covariance(double sumOfProducts, double productOfSums, double events) {
        double comoment = sumOfProducts - productOfSums / events;
        double rounding = (ROUNDING + events * Math.ulp(1.0)) * Math.abs(sumOfProducts);
        return events > 1 && Math.abs(comoment) > rounding ? comoment / (events - 1) : 0;
    }
}
