package org.vnstream.analysis.observables;

import java.util.List;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Roots;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.TrackProducts;

/**
 * Flow from particles on opposite sides of the gap, which leaves out short-range non-flow: from pairs, and from two
 * particles on each side. Also the resolution √⟨cos n(Ψ_A − Ψ_B)⟩ of one side's plane.
 */
final class SubeventFlow implements Observable {
    private static final int TWO = 0;
    private static final int FOUR = 2;
    private static final int COSINE = 4;

    /** v_n{2} is well above this flow if it is so by each of these. Every real event has a little non-flow. */
    private static final double EXCESS_ERRORS = 4;

    private static final double EXCESS_SHARE = 0.1;
    private static final double EXCESS = 0.008;

    private final Layout layout;
    private final int n;
    private final Sides sides;
    private final Averages tuples;

    SubeventFlow(int n, Sides sides, boolean weighted) {
        this.n = n;
        this.sides = sides;
        layout = new Layout("subevent.v" + n, SubeventFlow::fromFitsOfEachSide);
        tuples = new Averages(layout, 6, weighted);
    }

    /** Version 1 kept the product of the two sides' fits, and the cosine, but not their covariance, which is not needed. */
    private static double[] fromFitsOfEachSide(double[] old) {
        double[] both = {old[0], old[1], old[4], old[2], 0, old[5]};
        return Averages.mapped(
                both, 0, new double[][] {{1, 0, 0}, {0, 0, 1}, {0, 0, 0}, {0, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        products.add(n, n);
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Subset a = event.in(sides.backward());
        Subset b = event.in(sides.forward());
        if (a.size() > 0 && b.size() > 0) {
            tuples.add(
                    own.bin(event.narrowBin),
                    event.weight,
                    a.sum(n).dot(b.sum(n)),
                    a.sum(0).dot(b.sum(0)),
                    a.square(n).dot(b.square(n)),
                    a.square(0).dot(b.square(0)),
                    a.sum(n).cosineTo(b.sum(n)),
                    1);
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        if (own.all().isEmpty()) {
            return;
        }
        List<Measured> merged = NarrowBins.merge(
                own,
                layout,
                tuples,
                bin -> List.of(
                        bin.means().correlator(TWO),
                        bin.means().correlator(FOUR).minus(bin.product(TWO, TWO).times(2)),
                        bin.means().correlator(COSINE)));
        Section flow = report.under("Flow").of(n);
        flow.root("subevent", "sub-event v_n", merged.get(0));
        flow.root("resolution", "resolution of Psi_n", merged.get(2));
        Section section = report.under(Cumulants.TITLE).of(n);
        section.value("signedGapCumulant4", "c_n{4,gap}", merged.get(1));
        Roots.report(section, "gapCumulant4", "v_n{4,gap}", merged.get(1).times(-1), 4);
        if (report.wholeRun && own.events() >= Counts.FEW_EVENTS && isWellBelow(merged.get(0), report.harmonic(n))) {
            report.suspect(
                    "v%1$d{2} is well above the sub-event v%1$d, as non-flow makes it. Back-to-back jets cross the gap too: read v%1$d{4,gap}, or widen --eta-gap."
                            .formatted(n));
        }
    }

    private static boolean isWellBelow(Measured square, HarmonicSummary summary) {
        Double all = summary.getCumulant2();
        Double error = summary.getCumulant2Error();
        if (all == null || error == null) {
            return false;
        }
        double across = Math.sqrt(Math.max(0, square.value()));
        return all - across > Math.max(EXCESS, EXCESS_SHARE * across)
                && all * all - square.value() > EXCESS_ERRORS * Math.hypot(2 * all * error, square.error());
    }
}
