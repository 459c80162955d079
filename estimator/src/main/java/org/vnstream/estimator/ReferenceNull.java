package org.vnstream.estimator;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tests of given v_n, with the planes fitted under the null. */
final class ReferenceNull {
    private static final int MAX_STEPS = 100;
    private static final double LONGEST_TURN = 1;

    /** Turning the planes stops when it would gain less log-likelihood than this, per particle. */
    private static final double CONVERGED = 1e-14;

    private final Basis basis;
    private final double[] v;

    ReferenceNull(Basis basis, Map<Integer, Double> flow) {
        this.basis = basis;
        v = new double[basis.harmonics()];
        for (int h = 0; h < v.length; h++) {
            v[h] = flow.getOrDefault(basis.order(h), 0.0);
        }
    }

    /** Empty if the given v_n, in the fitted planes, make the density negative at a particle. */
    Optional<TestResults> test(Maximum fit, Sample sample) {
        double[] theta = basis.theta(fit.eta);
        double[] phases = new double[v.length];
        double[] excess = new double[v.length];
        for (int h = 0; h < v.length; h++) {
            phases[h] = Math.atan2(theta[2 * h + 1], theta[2 * h]);
            excess[h] = Math.hypot(theta[2 * h], theta[2 * h + 1]) - v[h];
        }
        double[] eta = moveTo(sample, phases);
        if (eta == null) {
            return Optional.empty();
        }
        double logLikelihood = sample.logLikelihood();
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            Derivatives at = new Derivatives(basis, sample, eta);
            double[][] tangents = new double[v.length][];
            for (int h = 0; h < v.length; h++) {
                tangents[h] = basis.etaChange(eta, unit(h, phases[h] + Math.PI / 2, v[h]));
            }
            double[] torque = Algebra.times(tangents, at.gradient);
            double[] turn = newtonTurn(at, phases, tangents, torque);
            double gain = Algebra.dot(turn, torque);
            double[] next = null;
            for (double t = 1; next == null && t * gain > CONVERGED * sample.size(); t /= 2) {
                double[] turned = Algebra.plus(phases, t, turn);
                double[] trial = moveTo(sample, turned);
                double reached = trial == null ? Double.NEGATIVE_INFINITY : sample.logLikelihood();
                if (reached > logLikelihood) {
                    next = trial;
                    phases = turned;
                    logLikelihood = reached;
                }
            }
            if (next == null) {
                sample.jumpTo(basis.series(eta));
                return tests(at, sample, phases, excess, 2 * (fit.logLikelihood - logLikelihood));
            }
            eta = next;
        }
        return Optional.empty();
    }

    /** Newton's step in the phases nΨ_n, with a ridge wherever the likelihood is not concave in them. */
    private double[] newtonTurn(Derivatives at, double[] phases, double[][] tangents, double[] torque) {
        double[][] stiffness = Algebra.sandwich(tangents, at.information);
        double ridge = Double.MIN_NORMAL;
        for (int h = 0; h < v.length; h++) {
            stiffness[h][h] += Algebra.dot(at.gradient, basis.etaChange(at.eta, unit(h, phases[h], v[h])));
            ridge += 1e-12 * (Math.abs(stiffness[h][h]) + Math.abs(torque[h]));
        }
        for (; Double.isFinite(ridge); ridge *= 4) {
            Cholesky factor = Cholesky.of(stiffness, ridge);
            double[] turn = factor == null ? null : factor.solve(torque);
            if (turn != null && Algebra.dot(turn, turn) <= LONGEST_TURN * LONGEST_TURN) {
                return turn;
            }
        }
        return new double[v.length];
    }

    /** With R the unit vectors along the harmonics and B = R C Rᵀ, all at the null. */
    private Optional<TestResults> tests(Derivatives at, Sample sample, double[] phases, double[] excess, double ratio) {
        double[][] inverse = Cholesky.inverse(at.information);
        if (inverse == null) {
            return Optional.empty();
        }
        double[][] jacobian = basis.thetaByEta(at.eta);
        double[][] along = new double[v.length][];
        double[][] response = new double[v.length][];
        for (int h = 0; h < v.length; h++) {
            along[h] = Algebra.plus(
                    Algebra.times(Math.cos(phases[h]), jacobian[2 * h]), Math.sin(phases[h]), jacobian[2 * h + 1]);
            response[h] = Algebra.times(inverse, along[h]);
        }
        double[][] covariance = Algebra.sandwich(response, at.scatter(basis, sample));
        double[][] precision = Cholesky.inverse(covariance);
        double[][] curvature = Cholesky.inverse(Algebra.sandwich(along, inverse));
        if (precision == null || curvature == null) {
            return Optional.empty();
        }
        double[] pull = Algebra.times(response, at.gradient);
        return Optional.of(TestResults.of(
                v.length,
                Algebra.dot(excess, Algebra.times(precision, excess)),
                ratio * v.length / Algebra.traceOfProduct(curvature, covariance),
                Algebra.dot(pull, Algebra.times(precision, pull))));
    }

    /** Moves the sample to the null with these phases and gives its η. Null if it is not positive at the particles. */
    private double @Nullable [] moveTo(Sample sample, double[] phases) {
        double[] theta = new double[basis.size()];
        for (int h = 0; h < v.length; h++) {
            theta = Algebra.plus(theta, 1, unit(h, phases[h], v[h]));
        }
        double[] eta = basis.eta(theta);
        return eta != null && sample.jumpTo(basis.series(eta)) ? eta : null;
    }

    private double[] unit(int harmonic, double phase, double length) {
        double[] theta = new double[basis.size()];
        theta[2 * harmonic] = length * Math.cos(phase);
        theta[2 * harmonic + 1] = length * Math.sin(phase);
        return theta;
    }
}
