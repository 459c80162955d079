package org.vnstream.estimator;

import org.jspecify.annotations.Nullable;

/** What the tests need to know of a fit, taken before the sample moves on to a null. */
final class Maximum {
    final double[] eta;
    final double logLikelihood;

    /** C⁻¹ for unequal weights. Null if they are equal, or C is singular. */
    final double @Nullable [][] precision;

    /** tr(H⁻¹J) / 2K: the mean of the likelihood ratio under a null, in units of its degrees of freedom. */
    final double ratioScale;

    Maximum(double[] eta, double logLikelihood, double @Nullable [][] precision, double ratioScale) {
        this.eta = eta;
        this.logLikelihood = logLikelihood;
        this.precision = precision;
        this.ratioScale = ratioScale;
    }
}
