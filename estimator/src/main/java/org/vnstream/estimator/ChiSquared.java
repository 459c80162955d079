package org.vnstream.estimator;

import org.apache.commons.math3.special.Gamma;

/**
 * A statistic that follows a χ² distribution under the null.
 *
 * @param statistic its value
 * @param dof the degrees of freedom
 */
public record ChiSquared(double statistic, int dof) {
    public ChiSquared {
        if (!(statistic >= 0) || dof < 1) {
            throw new IllegalArgumentException(
                    "no chi-squared is " + statistic + " for " + dof + " degrees of freedom");
        }
    }

    /** The probability of a larger statistic under the null. */
    public double pValue() {
        double half = statistic / 2;
        if (half > 1000 + 10.0 * dof) {
            return 0;
        }
        if (dof % 2 == 1 || half > 700) {
            return Gamma.regularizedGammaQ(dof / 2.0, half);
        }
        // For an even number of degrees it is a short Poisson sum, ten times faster.
        double term = Math.exp(-half);
        double sum = term;
        for (int k = 1; k < dof / 2; k++) {
            term *= half / k;
            sum += term;
        }
        return Math.min(1, sum);
    }
}
