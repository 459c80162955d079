package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Bins;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.ensemble.Comoments;

/** The means, spread and histograms of one fitted harmonic. */
final class FlowMoments implements Observable {
    private final Layout layout;
    private final int n;
    private final int index;
    private final Comoments v;
    private final Comoments square;
    private final Comoments x;
    private final Comoments y;
    private final Bins magnitudes;
    private final Bins planes;

    /** For order n, which is at this index among the fitted ones. */
    FlowMoments(int n, int index) {
        layout = new Layout("flow.v" + n);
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
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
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
    public void report(Cells own, Report report) {
        double[] sums = own.only();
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
