package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.ensemble.Comoments;

/**
 * ⟨cos 4(Ψ4 − Ψ2)⟩ = Re⟨V4_A (V2_B*)²⟩ / √(Re⟨V4_A V4_B*⟩ Re⟨V2_A² V2_B*²⟩), averaged over swapping the sides. The noise
 * of the two sides is independent, so it neither fakes nor dilutes this.
 */
final class PlaneCorrelation implements Observable {
    private final Layout layout;
    private final Comoments moments;

    PlaneCorrelation() {
        layout = new Layout("planes");
        moments = layout.comoments(3);
    }

    /** V4 and V2² of one side. */
    private record Side(double x4, double y4, double xSquare, double ySquare) {
        static Side of(FlowFit fit) {
            // The noise δ of V2 has ⟨δ²⟩ ≈ V4/M, which alone would correlate the planes.
            // The covariance measures it.
            FittedHarmonic v2 = fit.harmonic(2);
            return new Side(
                    fit.harmonic(4).x(),
                    fit.harmonic(4).y(),
                    v2.x() * v2.x() - v2.y() * v2.y() - (v2.varianceX() - v2.varianceY()),
                    2 * (v2.x() * v2.y() - v2.covarianceXY()));
        }
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        if (event.sides != null) {
            Side a = Side.of(event.sides.backwardFit());
            Side b = Side.of(event.sides.forwardFit());
            moments.add(
                    sums,
                    (a.x4 * b.xSquare + a.y4 * b.ySquare + b.x4 * a.xSquare + b.y4 * a.ySquare) / 2,
                    a.x4 * b.x4 + a.y4 * b.y4,
                    a.xSquare * b.xSquare + a.ySquare * b.ySquare);
        }
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        double v4Squared = moments.mean(sums, 1);
        double v2Fourth = moments.mean(sums, 2);
        double norm = Math.sqrt(v4Squared) * Math.sqrt(v2Fourth);
        double value = moments.mean(sums, 0) / norm;
        double error = moments.error(sums, 1 / norm, -value / (2 * v4Squared), -value / (2 * v2Fourth));
        report.correlation("cos4(Psi4-Psi2)", value, error);
    }
}
