package org.vnstream.estimator.ensemble;

import java.util.Arrays;

/** Fits the shares p of a mixture to observed counts, from a flat start, and carries the counts' errors through. */
final class ExpectationMaximisation {
    private final double[][] response;
    private final double[] observed;
    private final double events;
    private final double[][] shares;
    private final double[][] expected;

    /** {@code response[i][j]} is the probability, above 0, that component j gives the bin that has {@code counts[i]}. */
    ExpectationMaximisation(double[][] response, double[] counts, int iterations) {
        this.response = response;
        events = Arrays.stream(counts).sum();
        observed = Arrays.stream(counts).map(count -> count / events).toArray();
        int components = response[0].length;
        shares = new double[iterations + 1][components];
        expected = new double[iterations][counts.length];
        Arrays.fill(shares[0], 1.0 / components);
        for (int t = 0; t < iterations; t++) {
            // p_j ← p_j Σ_i ν_i K_ij / q_i, with q = K p.
            double[] next = shares[t + 1];
            for (int i = 0; i < observed.length; i++) {
                expected[t][i] = dot(response[i], shares[t]);
                addScaled(next, observed[i] / expected[t][i], response[i]);
            }
            for (int j = 0; j < components; j++) {
                // The floor keeps an empty component out of the slow subnormal range.
                next[j] = Math.max(1e-100, next[j] * shares[t][j]);
            }
        }
    }

    double[] shares() {
        return shares[shares.length - 1].clone();
    }

    /** The standard error of Σ p_j a_j, from its derivative in each count, found by running the iterations backward. */
    double error(double[] coefficients) {
        double[] influence = new double[observed.length];
        double[] adjoint = coefficients.clone();
        double[] scaled = new double[adjoint.length];
        for (int t = expected.length - 1; t >= 0; t--) {
            for (int j = 0; j < adjoint.length; j++) {
                scaled[j] = adjoint[j] * shares[t][j];
                adjoint[j] *= shares[t + 1][j] / shares[t][j];
            }
            for (int i = 0; i < observed.length; i++) {
                double direct = dot(response[i], scaled) / expected[t][i];
                influence[i] += direct;
                addScaled(adjoint, -observed[i] * direct / expected[t][i], response[i]);
            }
        }
        double mean = dot(observed, influence);
        double variance = 0;
        for (int i = 0; i < observed.length; i++) {
            variance += observed[i] * (influence[i] - mean) * (influence[i] - mean);
        }
        return Math.sqrt(variance / events);
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }

    private static void addScaled(double[] sum, double factor, double[] a) {
        for (int j = 0; j < a.length; j++) {
            sum[j] += factor * a[j];
        }
    }
}
