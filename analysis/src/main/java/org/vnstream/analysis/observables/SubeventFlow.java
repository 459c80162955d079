package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.ensemble.Comoments;

/** √⟨θ_A·θ_B⟩, which has neither the noise's bias nor short-range non-flow, and the resolution √⟨cos n(Ψ_A − Ψ_B)⟩. */
final class SubeventFlow implements Observable {
    private final Layout layout;
    private final int n;
    private final Comoments product;
    private final Comoments cosine;

    SubeventFlow(int n) {
        layout = new Layout("subevent.v" + n);
        this.n = n;
        product = layout.comoments(1);
        cosine = layout.comoments(1);
    }

    static double dot(FittedHarmonic a, FittedHarmonic b) {
        return a.x() * b.x() + a.y() * b.y();
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        if (event.sides != null) {
            FittedHarmonic a = event.sides.backwardFit().harmonic(n);
            FittedHarmonic b = event.sides.forwardFit().harmonic(n);
            product.add(sums, dot(a, b));
            // A side without a plane resolves nothing: 0 is the mean over every plane that it could be given.
            cosine.add(sums, a.hasPlane() && b.hasPlane() ? dot(a, b) / (a.v() * b.v()) : 0);
        }
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        HarmonicSummary summary = report.harmonic(n);
        double v = Math.sqrt(product.mean(sums, 0));
        summary.setSubevent(Report.finite(v));
        summary.setSubeventError(Report.errorOf(v, product.error(sums, 0.5 / v)));
        double resolution = Math.sqrt(cosine.mean(sums, 0));
        summary.setResolution(Report.finite(resolution));
        summary.setResolutionError(Report.errorOf(resolution, cosine.error(sums, 0.5 / resolution)));
    }
}
