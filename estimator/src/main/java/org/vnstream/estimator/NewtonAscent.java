package org.vnstream.estimator;

import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.MinimumSearch.Point;

/** Climbs the concave log-likelihood to its one maximum over the domain. It takes no logarithm. */
final class NewtonAscent {
    private static final int MAX_STEPS = 200;

    /** The last step changes the density by less than this, as a root mean square over the particles. */
    private static final double CONVERGED = 1e-7;

    /** The start is shrunk until its density is nowhere under this. */
    private static final double LOWEST_START = 0.05;

    /**
     * No step takes more than this share of the density at a particle. For u ≥ −0.6, log(1 + u) ≥ u − 0.88 u², so a
     * Newton step that obeys this gains likelihood, whatever the weights.
     */
    private static final double LARGEST_DROP = 0.6;

    /** Where the climb ended: a last small step from a point where the sample still stands. */
    static final class Summit {
        final FitStatus status;
        final Derivatives near;
        final double[] eta;

        Summit(FitStatus status, Derivatives near, double[] eta) {
            this.status = status;
            this.near = near;
            this.eta = eta;
        }

        double logLikelihood(Sample sample) {
            return sample.logLikelihood() + Algebra.dot(near.gradient, Algebra.plus(eta, -1, near.eta));
        }
    }

    private final Basis basis;
    private final Domain domain;
    private final MinimumSearch minima;
    private final BoundedStep bounded;

    NewtonAscent(Basis basis, Domain domain, MinimumSearch minima) {
        this.basis = basis;
        this.domain = domain;
        this.minima = minima;
        bounded = new BoundedStep(basis, minima);
    }

    Summit climb(Sample sample, double[] guess) {
        Point dip = minima.lowestUnder(LOWEST_START, guess);
        double[] start = dip == null ? guess : Algebra.times((1 - LOWEST_START) / (1 - dip.height()), guess);
        sample.jumpTo(basis.series(start));
        Derivatives at = new Derivatives(basis, sample, start);
        bounded.reset();
        // A ridge that fades with the steps keeps the model well conditioned where the particles leave H nearly flat.
        double ridge = 1e-4;
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            double[] step = step(at, ridge * sample.size(), sample.size());
            if (step == null) {
                ridge = Math.min(1, 100 * ridge);
                continue;
            }
            double[] target = Algebra.plus(at.eta, 1, step);
            double square = Algebra.dot(step, Algebra.times(at.information, step)) / sample.size();
            double length = Math.sqrt(Math.max(0, square) + ridge * Algebra.dot(step, step));
            if (length < CONVERGED) {
                return new Summit(bounded.touches() ? FitStatus.AT_BOUNDARY : FitStatus.OK, at, target);
            }
            double drop = sample.moveTo(basis.series(target));
            if (!(drop <= LARGEST_DROP)) {
                target = Algebra.plus(at.eta, LARGEST_DROP / drop, step);
                if (!sample.jumpTo(basis.series(target))) {
                    break;
                }
            }
            at = new Derivatives(basis, sample, target);
            ridge = Math.max(1e-7, 0.01 * Math.min(1, length));
        }
        return new Summit(FitStatus.NOT_CONVERGED, at, at.eta);
    }

    private double @Nullable [] step(Derivatives at, double ridge, int size) {
        Cholesky information = Cholesky.of(at.information, ridge);
        if (information == null) {
            return null;
        }
        return domain == Domain.WHOLE_CIRCLE ? bounded.from(at, information, size) : information.solve(at.gradient);
    }
}
