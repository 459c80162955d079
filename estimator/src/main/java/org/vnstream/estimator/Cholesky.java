package org.vnstream.estimator;

import org.jspecify.annotations.Nullable;

/** The factor L of a positive definite matrix L Lᵀ. */
final class Cholesky {
    /** Beyond this tr A · tr A⁻¹, rounding leaves an inverse fewer than three digits. */
    private static final double SINGULAR = 1e13;

    /** L under the diagonal, and the reciprocals of its diagonal on it. */
    private final double[][] lower;

    private Cholesky(double[][] lower) {
        this.lower = lower;
    }

    /** Factors A + ridge·1 from the lower triangle of A. Null unless that is positive definite. */
    static @Nullable Cholesky of(double[][] a, double ridge) {
        double[][] lower = Algebra.square(a.length);
        for (int i = 0; i < a.length; i++) {
            double[] row = lower[i];
            double pivot = a[i][i] + ridge;
            for (int j = 0; j < i; j++) {
                double sum = a[i][j];
                for (int k = 0; k < j; k++) {
                    sum -= row[k] * lower[j][k];
                }
                row[j] = sum * lower[j][j];
                pivot -= row[j] * row[j];
            }
            if (!(pivot > 0)) {
                return null;
            }
            row[i] = 1 / Math.sqrt(pivot);
        }
        return new Cholesky(lower);
    }

    /** The inverse of a symmetric matrix. Null unless it is positive definite by more than rounding. */
    static double @Nullable [][] inverse(double[][] a) {
        Cholesky factor = of(a, 0);
        if (factor == null) {
            return null;
        }
        double[][] inverse = factor.inverse();
        return Algebra.trace(a) * Algebra.trace(inverse) < SINGULAR ? inverse : null;
    }

    /** X = A⁻¹ from Lᵀ X = L⁻¹, which is lower triangular: so each entry needs only later ones. */
    private double[][] inverse() {
        double[][] inverse = Algebra.square(lower.length);
        for (int i = lower.length - 1; i >= 0; i--) {
            for (int j = lower.length - 1; j >= i; j--) {
                double sum = i == j ? lower[i][i] : 0;
                for (int k = i + 1; k < lower.length; k++) {
                    sum -= lower[k][i] * inverse[j][k];
                }
                inverse[i][j] = sum * lower[i][i];
                inverse[j][i] = inverse[i][j];
            }
        }
        return inverse;
    }

    /** A⁻¹ b. */
    double[] solve(double[] b) {
        return backward(forward(b));
    }

    /** L⁻¹ b. */
    double[] forward(double[] b) {
        double[] x = Algebra.zeros(b.length);
        for (int i = 0; i < x.length; i++) {
            double sum = b[i];
            for (int k = 0; k < i; k++) {
                sum -= lower[i][k] * x[k];
            }
            x[i] = sum * lower[i][i];
        }
        return x;
    }

    /** L⁻ᵀ b. */
    double[] backward(double[] b) {
        double[] x = b.clone();
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] *= lower[i][i];
            for (int k = 0; k < i; k++) {
                x[k] -= lower[i][k] * x[i];
            }
        }
        return x;
    }
}
