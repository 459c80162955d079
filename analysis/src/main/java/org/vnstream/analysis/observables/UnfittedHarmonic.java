package org.vnstream.analysis.observables;

import java.util.Locale;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** Warns of a large harmonic that is not fitted. The likelihood couples it to the fitted ones, and so do dead sectors. */
final class UnfittedHarmonic implements Observable {
    /** A v4 this large, left out, moves a fitted v2 by about 2%. */
    private static final double LARGE = 0.04;

    private static final double LEAST_SIGNIFICANCE = 3;

    private final Layout layout;
    private final int n;
    private final Averages pairs;

    UnfittedHarmonic(int n) {
        this.n = n;
        layout = new Layout("unfitted.v" + n);
        pairs = new Averages(layout, 2, false);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        pairs.add(own.only(), 1, event.tracks.pairs(n), event.tracks.pairs(0));
    }

    @Override
    public void report(ObservableSums own, Report report) {
        Measured square = pairs.means(own.only()).correlator(0);
        if (report.wholeRun && square.plus(-LARGE * LARGE).significance() > LEAST_SIGNIFICANCE) {
            report.suspect(String.format(
                    Locale.ROOT,
                    "v%1$d{2} is %2$.2f, and v%1$d is not fitted, which biases the fitted harmonics. Unless that is non-flow, add %1$d to --harmonics.",
                    n,
                    Math.sqrt(square.value())));
        }
    }
}
