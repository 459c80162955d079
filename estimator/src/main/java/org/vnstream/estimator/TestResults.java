package org.vnstream.estimator;

import java.util.Optional;

/**
 * The three tests of one null. One that needs the inverse of a singular matrix is empty.
 *
 * @param wald how far the fit lies from the null
 * @param likelihoodRatio how much more likely the fit is than the null
 * @param score how steep the likelihood is at the null
 */
public record TestResults(Optional<ChiSquared> wald, Optional<ChiSquared> likelihoodRatio, Optional<ChiSquared> score) {
    /** From statistics that are NaN where unavailable, and may be negative by rounding. */
    static TestResults of(int dof, double wald, double likelihoodRatio, double score) {
        return new TestResults(test(wald, dof), test(likelihoodRatio, dof), test(score, dof));
    }

    private static Optional<ChiSquared> test(double statistic, int dof) {
        return Double.isFinite(statistic) ? Optional.of(new ChiSquared(Math.max(0, statistic), dof)) : Optional.empty();
    }
}
