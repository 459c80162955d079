package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.estimator.QVectors;
import org.vnstream.estimator.ensemble.Comoments;

/** SC(m,n) = ⟨⟨4⟩⟩_(m,n,−m,−n) − ⟨⟨2⟩⟩_m ⟨⟨2⟩⟩_n, the covariance of v_m² and v_n² over events. */
final class SymmetricCumulant implements Observable {
    private final Layout layout;
    private final int m;
    private final int n;
    private final Comoments moments;

    SymmetricCumulant(int m, int n) {
        layout = new Layout("SC(" + m + "," + n + ")");
        this.m = m;
        this.n = n;
        moments = layout.comoments(5);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        QVectors q = event.flow.qVectors().orElseThrow();
        moments.add(
                sums,
                Cumulants.tupleSum(q, m, n, -m, -n),
                q.tuples(4),
                Cumulants.tupleSum(q, m, -m),
                Cumulants.tupleSum(q, n, -n),
                q.tuples(2));
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        double quadruples = moments.mean(sums, 1);
        double pairs = moments.mean(sums, 4);
        double four = moments.mean(sums, 0) / quadruples;
        double twoM = moments.mean(sums, 2) / pairs;
        double twoN = moments.mean(sums, 3) / pairs;
        double error = moments.error(
                sums, 1 / quadruples, -four / quadruples, -twoN / pairs, -twoM / pairs, 2 * twoM * twoN / pairs);
        report.correlation("SC(" + m + "," + n + ")", four - twoM * twoN, error);
    }
}
