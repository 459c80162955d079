package org.vnstream.estimator;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.MinimumSearch.Point;

/** Tests of the nulls that fix every parameter: the paper's forms for equal weights, and robust ones otherwise. */
final class PointNulls {
    private final Basis basis;
    private final Quadrature quadrature;
    private final MinimumSearch minima;
    private double[][] isotropicInformation;
    private double[][] isotropicCovariance;

    PointNulls(Basis basis, Quadrature quadrature, MinimumSearch minima) {
        this.basis = basis;
        this.quadrature = quadrature;
        this.minima = minima;
        isotropicInformation = basis.outerSum(quadrature.means(2 * basis.maxOrder()));
        double[][] inverse = Cholesky.inverse(isotropicInformation);
        if (inverse == null) {
            throw new IllegalArgumentException(
                    "the acceptance covers too little of the circle to tell " + basis.harmonics() + " harmonics apart");
        }
        isotropicCovariance = inverse;
    }

    /** With cells, each event has its own information at isotropy. Returns false if that is singular. */
    boolean adaptTo(CellTerm cells) {
        double[][] inverse = Cholesky.inverse(cells.isotropicInformation());
        if (inverse != null) {
            isotropicInformation = cells.isotropicInformation();
            isotropicCovariance = inverse;
        }
        return inverse != null;
    }

    /** One scoring step from isotropy. It is unbiased, and for the weighted likelihood it is the Q-vector estimate. */
    double[] firstGuess(QVectors q, int size) {
        return Algebra.times(1.0 / size, Algebra.times(isotropicCovariance, basis.sum(q.moments(1))));
    }

    /** At f = 1 every sum over the particles is a Q-vector. */
    TestResults isotropy(Maximum fit, Sample sample, QVectors q) {
        double[] score = basis.sum(q.moments(1));
        double ratio = 2 * fit.logLikelihood;
        return sample.equalWeights()
                ? paper(fit.eta, ratio, score, isotropicInformation, isotropicCovariance, sample.size())
                : robust(
                        fit,
                        fit.eta,
                        ratio,
                        score,
                        Derivatives.scatter(basis, sample, Algebra.zeros(basis.size()), q.moments(2)));
    }

    /** Empty unless the flow is a positive density of the fitted harmonics. */
    Optional<TestResults> truth(Maximum fit, Sample sample, Flow flow) {
        double[] theta = basis.theta(flow);
        double[] eta = theta == null ? null : basis.eta(theta);
        if (eta == null) {
            return Optional.empty();
        }
        double clear = basis.constant(eta) / 4;
        Point dip = minima.lowestUnder(clear, eta);
        double lowest = dip == null ? clear : dip.height();
        Fourier density = basis.series(eta);
        if (lowest <= 0 || !sample.jumpTo(density)) {
            return Optional.empty();
        }
        Derivatives at = new Derivatives(basis, sample, eta);
        double[] shift = Algebra.plus(fit.eta, -1, eta);
        double ratio = 2 * (fit.logLikelihood - sample.logLikelihood());
        if (!sample.equalWeights()) {
            return Optional.of(robust(fit, shift, ratio, at.gradient, at.scatter(basis, sample)));
        }
        double width = Math.sqrt(2 * lowest / basis.bound(eta, 2));
        // The expected information would take an integral for each cell, so with cells the observed one stands in.
        double[][] information = sample.cells == null
                ? basis.outerSum(quadrature.meansOver(density, 2 * basis.maxOrder(), width))
                : Stream.of(at.information)
                        .map(row -> Algebra.times(1.0 / sample.size(), row))
                        .toArray(double[][]::new);
        return Optional.of(paper(shift, ratio, at.gradient, information, Cholesky.inverse(information), sample.size()));
    }

    /** With the expected information of one particle at the null, and its inverse. */
    private TestResults paper(
            double[] shift,
            double ratio,
            double[] score,
            double[][] information,
            double @Nullable [][] inverse,
            int size) {
        return TestResults.of(basis.size(), size * form(information, shift), ratio, form(inverse, score) / size);
    }

    private TestResults robust(Maximum fit, double[] shift, double ratio, double[] score, double[][] scatter) {
        return TestResults.of(
                basis.size(),
                form(fit.precision, shift),
                ratio / fit.ratioScale,
                form(Cholesky.inverse(scatter), score));
    }

    /** aᵀ M a, or NaN without M. */
    private static double form(double @Nullable [][] matrix, double[] a) {
        return matrix == null ? Double.NaN : Algebra.dot(a, Algebra.times(matrix, a));
    }
}
