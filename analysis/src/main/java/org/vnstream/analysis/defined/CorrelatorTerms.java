package org.vnstream.analysis.defined;

import java.util.List;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Correlator;
import org.vnstream.analysis.correlators.Member;
import org.vnstream.analysis.correlators.TupleSum;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.estimator.TrackProducts;

/** What an event gives one correlator: the sum over its tuples, and their weighted count. */
final class CorrelatorTerms {
    /** A count under this share of that of all tuples, distinct or not, is what rounding leaves where there is none. */
    private static final double ROUNDING = 1e-10;

    private final TupleSum sum;
    private final TupleSum count;

    /** The weight of the tracks that each member can be. */
    private final List<TupleSum> weights;

    private final int sumOfOrders;
    private final double[] terms;

    CorrelatorTerms(Correlator correlator, TupleSums sums) {
        List<Member> counted =
                correlator.members().stream().map(Member::counted).toList();
        sum = sums.of(correlator.members());
        count = sums.of(counted);
        weights = counted.stream().map(member -> sums.of(List.of(member))).toList();
        sumOfOrders = correlator.sumOfOrders();
        Binning binning = correlator.binning();
        terms = new double[2 * (binning == null ? 1 : binning.edges().ranges())];
    }

    void addProducts(TrackProducts products) {
        sum.addProducts(products);
        count.addProducts(products);
        weights.forEach(weight -> weight.addProducts(products));
    }

    /** The two terms in each bin. They hold until the next event. */
    double[] of(AnalysedEvent event) {
        Complex back = event.turn(sumOfOrders).conjugate();
        for (int bin = 0; 2 * bin < terms.length; bin++) {
            double all = 1;
            for (TupleSum weight : weights) {
                all *= weight.of(event.tracks, bin).re();
            }
            double tuples = count.of(event.tracks, bin).re();
            boolean any = Math.abs(tuples) > ROUNDING * Math.abs(all);
            terms[2 * bin] = any ? sum.of(event.tracks, bin).dot(back) : 0;
            terms[2 * bin + 1] = any ? tuples : 0;
        }
        return terms;
    }
}
