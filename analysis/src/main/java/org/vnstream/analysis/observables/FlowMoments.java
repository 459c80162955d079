package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Bins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;

/** The means, spread and histograms of one fitted harmonic. */
final class FlowMoments implements Observable {
    private final Layout layout;
    private final int n;
    private final int index;
    private final boolean weighted;
    private final Averages v;
    private final Averages square;
    private final Averages x;
    private final Averages y;
    private final Bins magnitudes;
    private final Bins planes;

    /** For order n, which is at this index among the fitted ones. */
    FlowMoments(int n, int index, boolean weighted) {
        layout = new Layout("flow.v" + n);
        this.n = n;
        this.index = index;
        this.weighted = weighted;
        // A weighted variance does not follow from the scatter of w·v, so it takes the mean square too.
        v = new Averages(layout, weighted ? 2 : 1, weighted);
        square = new Averages(layout, 1, weighted);
        x = new Averages(layout, 1, weighted);
        y = new Averages(layout, 1, weighted);
        magnitudes = Bins.in(layout, 50, 0.5);
        planes = Bins.in(layout, 18, Azimuth.TURN / n);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        FittedHarmonic fit = event.harmonics.get(index);
        double length = fit.v();
        v.add(sums, event.weight, weighted ? new double[] {length, length * length} : new double[] {length});
        square.add(sums, event.weight, length * length - fit.noise());
        x.add(sums, event.weight, fit.x());
        y.add(sums, event.weight, fit.y());
        magnitudes.add(sums, length);
        if (fit.hasPlane()) {
            planes.addBounded(sums, fit.psi());
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        Means fitted = v.means(sums);
        Measured mean = fitted.of(0);
        double squaredError = mean.covarianceWith(mean);
        double variance = weighted
                ? fitted.of(1).value() - mean.value() * mean.value() + squaredError
                : squaredError * (double) own.events();
        Section flow = report.under("Flow").of(n);
        // Weights may add up to 0, and there is then no mean.
        flow.valueIfKnown("mean", "MLE mean", mean);
        flow.root("rms", "rms of v_n", square.means(sums).of(0));
        Section vectors = report.under("Flow vectors").of(n);
        vectors.value("variance", "variance of fitted v_n", variance, Double.NaN);
        vectors.valueIfKnown("meanX", "mean x of fitted v_n", x.means(sums).of(0));
        vectors.valueIfKnown("meanY", "mean y of fitted v_n", y.means(sums).of(0));
        HarmonicSummary summary = report.harmonic(n);
        summary.setVHistogram(magnitudes.histogram(sums));
        summary.setPsiHistogram(planes.histogram(sums));
    }
}
