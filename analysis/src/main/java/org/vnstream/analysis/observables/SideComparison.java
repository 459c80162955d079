package org.vnstream.analysis.observables;

import java.util.Locale;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** Tests what the results from the two sides assume: that both have the same flow. */
final class SideComparison implements Observable {
    private static final double LEAST_SIGNIFICANCE = 4.5;

    /** The sides must differ by this share of v_n², which is half that share of v_n. */
    private static final double LEAST_SHARE = 0.1;

    private final Layout layout;
    private final int n;
    private final Sides sides;
    private final Averages pairs;

    SideComparison(int n, Sides sides, boolean weighted) {
        this.n = n;
        this.sides = sides;
        layout = new Layout("sides.v" + n);
        pairs = new Averages(layout, 4, weighted);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Subset a = event.in(sides.backward());
        Subset b = event.in(sides.forward());
        pairs.add(own.only(), event.weight, a.pairsWith(a, n), a.pairsWith(a, 0), b.pairsWith(b, n), b.pairsWith(b, 0));
    }

    @Override
    public void report(ObservableSums own, Report report) {
        Means means = pairs.means(own.only());
        Measured backward = means.correlator(0);
        Measured forward = means.correlator(2);
        Measured difference = forward.minus(backward);
        if (report.wholeRun
                && own.events() >= Counts.FEW_EVENTS
                && Math.abs(difference.significance()) > LEAST_SIGNIFICANCE
                && Math.abs(difference.value()) > LEAST_SHARE * Math.max(forward.value(), backward.value())) {
            report.warn(String.format(
                    Locale.ROOT,
                    "The two sides differ: pooled over all pairs, v%d{2} is %.3f at eta < 0 and %.3f at eta > 0, and subevent, byPt and byEta blend them. For an asymmetric collision use --region and --measure, and for an uneven detector calibrate --eta-cells.",
                    n,
                    Math.sqrt(Math.max(0, backward.value())),
                    Math.sqrt(Math.max(0, forward.value()))));
        }
    }
}
