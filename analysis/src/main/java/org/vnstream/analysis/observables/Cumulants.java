package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.QVectors;
import org.vnstream.estimator.ensemble.Comoments;

/** v_n{2} and v_n{4}. An event counts by its weighted number of tuples D, so ⟨⟨k⟩⟩ = mean(D⟨k⟩) / mean(D). */
final class Cumulants implements Observable {
    private final Layout layout;
    private final int n;
    private final Comoments moments;

    Cumulants(int n) {
        layout = new Layout("cumulants.v" + n);
        this.n = n;
        moments = layout.comoments(4);
    }

    /** D⟨k⟩, which is 0 for an event without a tuple. */
    static double tupleSum(QVectors q, int... orders) {
        double tuples = q.tuples(orders.length);
        return tuples > 0 ? tuples * q.correlator(orders) : 0;
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        QVectors q = event.flow.qVectors().orElseThrow();
        moments.add(sums, tupleSum(q, n, -n), q.tuples(2), tupleSum(q, n, n, -n, -n), q.tuples(4));
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        double pairs = moments.mean(sums, 1);
        double quadruples = moments.mean(sums, 3);
        double two = moments.mean(sums, 0) / pairs;
        double four = moments.mean(sums, 2) / quadruples;
        HarmonicSummary summary = report.harmonic(n);

        double v2 = Math.sqrt(two);
        summary.setCumulant2(Report.finite(v2));
        summary.setCumulant2Error(Report.errorOf(v2, moments.error(sums, 1 / pairs, -two / pairs, 0, 0) / (2 * v2)));

        // v_n{4}⁴ = 2⟨⟨2⟩⟩² − ⟨⟨4⟩⟩
        double v4 = Math.sqrt(Math.sqrt(2 * two * two - four));
        double error = moments.error(sums, 4 * two / pairs, -4 * two * two / pairs, -1 / quadruples, four / quadruples);
        summary.setCumulant4(Report.finite(v4));
        summary.setCumulant4Error(Report.errorOf(v4, error / (4 * v4 * v4 * v4)));
    }
}
