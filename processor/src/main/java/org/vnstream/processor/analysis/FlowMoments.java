package org.vnstream.processor.analysis;

import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.ensemble.Comoments;

/** The means, spread and histograms of one fitted harmonic. */
final class FlowMoments implements Statistic {
    private final int n;
    private final int index;
    private final Comoments v;
    private final Comoments square;
    private final Comoments x;
    private final Comoments y;
    private final Bins magnitudes;
    private final Bins planes;

    /** For order n, which is at this index among the fitted ones. */
    FlowMoments(Layout layout, int n, int index) {
        this.n = n;
        this.index = index;
        v = layout.comoments(1);
        square = layout.comoments(1);
        x = layout.comoments(1);
        y = layout.comoments(1);
        magnitudes = Bins.in(layout, 50, 0.5);
        planes = Bins.in(layout, 18, Azimuth.TURN / n);
    }

    @Override
    public void add(AnalysedEvent event, double[] sums) {
        FittedHarmonic fit = event.harmonics.get(index);
        double length = fit.v();
        v.add(sums, length);
        square.add(sums, length * length - fit.noise());
        x.add(sums, fit.x());
        y.add(sums, fit.y());
        magnitudes.add(sums, length);
        if (fit.hasPlane()) {
            planes.addBounded(sums, fit.psi());
        }
    }

    @Override
    public void report(double[] sums, Report report) {
        HarmonicSummary summary = report.harmonic(n);
        summary.setMean(v.mean(sums, 0));
        summary.setVariance(Report.finite(v.covariance(sums, 0, 0)));
        summary.setMeanError(Report.finite(v.error(sums, 1)));
        double rms = Math.sqrt(square.mean(sums, 0));
        summary.setRms(Report.finite(rms));
        summary.setRmsError(Report.errorOf(rms, square.error(sums, 0.5 / rms)));
        summary.setMeanX(Report.estimate(x.mean(sums, 0), x.error(sums, 1)));
        summary.setMeanY(Report.estimate(y.mean(sums, 0), y.error(sums, 1)));
        summary.setVHistogram(magnitudes.histogram(sums));
        summary.setPsiHistogram(planes.histogram(sums));
    }
}
