package org.vnstream.analysis.observables;

import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** How well two regions know the first-order plane, and whether {@link FirstOrderPlane} can rely on them. */
final class PlaneResolution implements Observable {
    private static final double LEAST_SIGNIFICANCE = 5;

    /** Regions whose v1 differs by this factor bias v1 by 2%. */
    private static final double MOST_RATIO = 1.5;

    private final Layout layout = new Layout("signed.resolution");
    private final FirstOrderPlane plane;
    private final Averages pairs;

    PlaneResolution(FirstOrderPlane plane, boolean weighted) {
        this.plane = plane;
        pairs = new Averages(layout, 8, weighted);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Subset a = event.in(plane.first());
        Subset b = event.in(plane.second());
        pairs.add(
                own.only(),
                event.weight,
                a.sum(1).cosineTo(b.sum(1)),
                a.size() > 0 && b.size() > 0 ? 1 : 0,
                a.pairsWith(b, 1),
                a.pairsWith(b, 0),
                a.pairsWith(a, 1),
                a.pairsWith(a, 0),
                b.pairsWith(b, 1),
                b.pairsWith(b, 0));
    }

    @Override
    public void report(ObservableSums own, Report report) {
        Means means = pairs.means(own.only());
        Measured cosine = means.correlator(0);
        report.under("First-order plane")
                .in("signed")
                .value(
                        "resolution",
                        "resolution of one region",
                        cosine.times(Math.signum(cosine.value())).root(2));
        if (!report.wholeRun) {
            return;
        }
        if (!(Math.abs(means.correlator(2).significance()) >= LEAST_SIGNIFICANCE)) {
            report.warn(
                    "The regions of --plane hardly agree on a plane, so the signed flow and its errors mean little. Take more events, or regions with more directed flow.");
        }
        Measured a = means.correlator(4);
        Measured b = means.correlator(6);
        double limit = MOST_RATIO * MOST_RATIO;
        if (Math.max(
                        a.minus(b.times(limit)).significance(),
                        b.minus(a.times(limit)).significance())
                > 3) {
            report.warn(
                    "The regions of --plane differ in the size of their v1, which makes the signed v1 too large. Choose two that are alike.");
        }
    }
}
