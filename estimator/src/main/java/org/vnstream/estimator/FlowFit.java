package org.vnstream.estimator;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The result for one event. Unless the status {@linkplain FitStatus#isFitted is fitted}, only the multiplicity is there.
 *
 * @param status how the fit ended
 * @param multiplicity the number of particles
 * @param harmonics the fitted harmonics, in ascending order
 * @param robust whether the weights differ, so that the tests have their robust form and not the paper's
 * @param tests the tests of each null that is available
 * @param qVectors the Q-vectors with weights 1/g, to twice the highest fitted order and at least to 8; empty where the
 *     acceptance has a dead sector
 */
public record FlowFit(
        FitStatus status,
        int multiplicity,
        List<FittedHarmonic> harmonics,
        boolean robust,
        Map<Hypothesis, TestResults> tests,
        Optional<QVectors> qVectors) {
    public FlowFit {
        harmonics = List.copyOf(harmonics);
        tests = Map.copyOf(tests);
    }

    static FlowFit rejected(FitStatus status, int multiplicity) {
        return new FlowFit(status, multiplicity, List.of(), false, Map.of(), Optional.empty());
    }

    /** The fitted harmonic of order n. */
    public FittedHarmonic harmonic(int n) {
        for (FittedHarmonic harmonic : harmonics) {
            if (harmonic.n() == n) {
                return harmonic;
            }
        }
        throw new IllegalArgumentException("v" + n + " was not fitted (status " + status + ")");
    }
}
