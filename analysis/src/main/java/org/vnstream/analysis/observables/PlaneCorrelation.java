package org.vnstream.analysis.observables;

import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.TrackProducts;

/**
 * ⟨cos 4(Ψ4 − Ψ2)⟩ = Re⟨V4_A (V2_B*)²⟩ / √(Re⟨V4_A V4_B*⟩ Re⟨V2_A² V2_B*²⟩), averaged over swapping the sides. Every
 * product is over distinct particles, so noise neither fakes nor dilutes it.
 */
final class PlaneCorrelation implements Observable {
    private static final String NAME = "cos4(Psi4-Psi2)";

    private final Layout layout = new Layout("planes", PlaneCorrelation::fromFitsOfEachSide);
    private final Sides sides;
    private final Averages tuples;

    PlaneCorrelation(Sides sides, boolean weighted) {
        this.sides = sides;
        tuples = new Averages(layout, 6, weighted);
    }

    private static double[] fromFitsOfEachSide(double[] old) {
        double[] one = {0, 0, 0, 1};
        return Averages.mapped(old, 0, new double[][] {{1, 0, 0, 0}, one, {0, 1, 0, 0}, one, {0, 0, 1, 0}, one});
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        products.add(2, 2);
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Subset a = event.in(sides.backward());
        Subset b = event.in(sides.forward());
        if (a.size() > 0 && b.size() > 0) {
            tuples.add(
                    own.bin(event.narrowBin),
                    event.weight,
                    a.sum(4).dot(b.square(2)) + b.sum(4).dot(a.square(2)),
                    a.sum(0).dot(b.square(0)) + b.sum(0).dot(a.square(0)),
                    a.sum(4).dot(b.sum(4)),
                    a.sum(0).dot(b.sum(0)),
                    a.square(2).dot(b.square(2)),
                    a.square(0).dot(b.square(0)));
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
                bin -> IntStream.of(0, 2, 4).mapToObj(bin.means()::correlator).toList());
        Measured cosine =
                merged.get(0).over(merged.get(1).root(2).times(merged.get(2).root(2)));
        report.under("Correlations").in("correlations").valueIfKnown(NAME, NAME, cosine);
        if (!Double.isFinite(cosine.value())) {
            report.under("Correlations")
                    .missing(
                            NAME,
                            NAME,
                            "The flow that it is divided by came out negative, as noise can make a small one.");
        }
    }
}
