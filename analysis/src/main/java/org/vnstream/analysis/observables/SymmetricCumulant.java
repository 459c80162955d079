package org.vnstream.analysis.observables;

import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.correlators.TupleSum;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.TrackProducts;

/** SC(m,n), the covariance of v_m² and v_n² over the events of a narrow bin, and NSC, which divides it by their means. */
final class SymmetricCumulant implements Observable {
    /** Dividing by less would give a ratio whose error means nothing. */
    private static final double LEAST_SIGNIFICANCE = 3;

    private final Layout layout;
    private final int m;
    private final int n;
    private final Averages tuples;
    private final TupleSum quadruples;
    private final TupleSum count;

    SymmetricCumulant(int m, int n, TupleSums sums, boolean weighted) {
        this.m = m;
        this.n = n;
        layout = new Layout("SC(" + m + "," + n + ")", SymmetricCumulant::withPairsForEach);
        tuples = new Averages(layout, 6, weighted);
        quadruples = sums.of(m, n, -m, -n);
        count = sums.of(0, 0, 0, 0);
    }

    private static double[] withPairsForEach(double[] old) {
        double[][] matrix = new double[6][6];
        int[] source = {0, 1, 2, 4, 3, 4};
        IntStream.range(0, 6).forEach(i -> matrix[i][source[i]] = 1);
        return Averages.mapped(old, 0, matrix);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        quadruples.addProducts(products);
        count.addProducts(products);
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Tracks tracks = event.tracks;
        double pairs = tracks.pairs(0);
        boolean enough = tracks.size() >= 4;
        tuples.add(
                own.bin(event.narrowBin),
                event.weight,
                enough ? quadruples.real(tracks) : 0,
                enough ? count.real(tracks) : 0,
                tracks.pairs(m),
                pairs,
                tracks.pairs(n),
                pairs);
    }

    @Override
    public void report(ObservableSums own, Report report) {
        // After a restart the count of events can arrive before their bins.
        if (own.all().isEmpty()) {
            return;
        }
        List<Measured> merged = NarrowBins.merge(
                own,
                layout,
                tuples,
                bin -> List.of(bin.means().correlator(0).minus(bin.product(2, 4)), bin.product(2, 4)));
        String name = layout.name();
        Section section = report.under("Correlations").in("correlations");
        section.valueIfKnown(name, name, merged.get(0));
        if (merged.get(1).significance() >= LEAST_SIGNIFICANCE) {
            section.valueIfKnown("N" + name, "N" + name, merged.get(0).over(merged.get(1)));
        } else {
            report.under("Correlations")
                    .missing("N" + name, "N" + name, "The flow that it is divided by is within 3 errors of zero.");
        }
    }
}
