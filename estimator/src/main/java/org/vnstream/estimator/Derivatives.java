package org.vnstream.estimator;

/** The gradient S and the negative Hessian H of the log-likelihood at one η. */
final class Derivatives {
    final double[] eta;
    final double[] gradient;
    final double[][] information;

    /** At the sample's current density, which must be that of η. */
    Derivatives(Basis basis, Sample sample, double[] eta) {
        this.eta = eta;
        Fourier moments = sample.curvature(2 * basis.maxOrder());
        information = basis.outerSum(moments);
        // 1/f = (1 + (x − m)·η) / f², so the gradient needs no sums of its own.
        gradient = Algebra.plus(basis.sum(moments), 1, Algebra.times(information, eta));
        if (sample.cells != null) {
            sample.cells.correct(eta, gradient, information);
        }
    }

    /** J = Σ w² (x − m)(x − m)ᵀ / f². The sample must not have moved. */
    double[][] scatter(Basis basis, Sample sample) {
        return sample.equalWeights() ? information : scatter(basis, sample, eta, sample.scatter(2 * basis.maxOrder()));
    }

    /** The same at any η, from the moments of w² / f². */
    static double[][] scatter(Basis basis, Sample sample, double[] eta, Fourier moments) {
        double[][] scatter = basis.outerSum(moments);
        if (sample.cells != null) {
            sample.cells.correctScatter(eta, scatter);
        }
        return scatter;
    }
}
