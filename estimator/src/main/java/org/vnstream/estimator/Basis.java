package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * The fitted densities 1 + (x(φ) − m)·η, with x = (2 cos nφ, 2 sin nφ, …). For the weighted likelihood m = 0 and η is
 * the flow vector θ. For the conditional one m is the mean of x over the acceptance, and η = θ / (1 + m·θ).
 */
final class Basis {
    /** A fit is good to about 1e-12, and one component in 10⁸ falls under this by chance. */
    private static final double ZERO = 1e-9;

    private final int[] orders;
    private final double[] offset;
    private boolean shifted;
    private final double period;

    /** The basis that is centred on the given means of cos kφ and sin kφ. */
    Basis(List<Integer> harmonics, Fourier means) {
        orders = harmonics.stream().mapToInt(Integer::intValue).toArray();
        offset = new double[2 * orders.length];
        int divisor = 0;
        for (int h = 0; h < orders.length; h++) {
            divisor = ArithmeticUtils.gcd(divisor, orders[h]);
        }
        period = Azimuth.TURN / divisor;
        centreOn(means);
    }

    /** Moves m. With cells, each event has its own. */
    void centreOn(Fourier means) {
        for (int h = 0; h < orders.length; h++) {
            offset[2 * h] = 2 * means.cos[orders[h]];
            offset[2 * h + 1] = 2 * means.sin[orders[h]];
        }
        shifted = Algebra.dot(offset, offset) > 0;
    }

    /** K, the number of harmonics. */
    int harmonics() {
        return orders.length;
    }

    /** 2K, the number of parameters. */
    int size() {
        return offset.length;
    }

    int order(int harmonic) {
        return orders[harmonic];
    }

    int maxOrder() {
        return orders[orders.length - 1];
    }

    /** The angle after which every density repeats. */
    double period() {
        return period;
    }

    /** x(φ), without the offset. */
    double[] at(double phi) {
        double[] x = Algebra.zeros(size());
        double cos = Math.cos(phi);
        double sin = Math.sin(phi);
        double re = 2;
        double im = 0;
        for (int k = 1, h = 0; h < orders.length; k++) {
            double next = re * cos - im * sin;
            im = re * sin + im * cos;
            re = next;
            if (k == orders[h]) {
                x[2 * h] = re;
                x[2 * h + 1] = im;
                h++;
            }
        }
        return x;
    }

    /** dx/dφ, from x. */
    double[] slope(double[] x) {
        double[] slope = new double[x.length];
        for (int h = 0; h < orders.length; h++) {
            slope[2 * h] = -orders[h] * x[2 * h + 1];
            slope[2 * h + 1] = orders[h] * x[2 * h];
        }
        return slope;
    }

    /** x − m. */
    double[] centred(double[] x) {
        return Algebra.plus(x, -1, offset);
    }

    /** The density's mean over the circle, 1 − m·η. */
    double constant(double[] eta) {
        return 1 - Algebra.dot(offset, eta);
    }

    /** A bound on the size of a derivative of x·η anywhere on the circle. */
    double bound(double[] eta, int derivative) {
        double sum = 0;
        for (int h = 0; h < orders.length; h++) {
            double amplitude = 2 * Math.sqrt(eta[2 * h] * eta[2 * h] + eta[2 * h + 1] * eta[2 * h + 1]);
            for (int d = 0; d < derivative; d++) {
                amplitude *= orders[h];
            }
            sum += amplitude;
        }
        return sum;
    }

    Fourier series(double[] eta) {
        Fourier series = new Fourier(maxOrder());
        series.cos[0] = constant(eta);
        for (int h = 0; h < orders.length; h++) {
            series.cos[orders[h]] = 2 * eta[2 * h];
            series.sin[orders[h]] = 2 * eta[2 * h + 1];
        }
        return series;
    }

    /** Σ u (x − m), from the moments of u. */
    double[] sum(Fourier moments) {
        double[] sum = Algebra.zeros(size());
        for (int h = 0; h < orders.length; h++) {
            sum[2 * h] = 2 * moments.cos[orders[h]] - offset[2 * h] * moments.cos[0];
            sum[2 * h + 1] = 2 * moments.sin[orders[h]] - offset[2 * h + 1] * moments.cos[0];
        }
        return sum;
    }

    /** Σ u (x − m)(x − m)ᵀ, from the moments of u up to twice the highest order: products of harmonics are harmonics. */
    double[][] outerSum(Fourier moments) {
        double[][] sum = Algebra.square(size());
        for (int a = 0; a < orders.length; a++) {
            for (int b = 0; b < orders.length; b++) {
                int above = orders[a] + orders[b];
                int below = orders[a] - orders[b];
                sum[2 * a][2 * b] = 2 * (moments.cosAt(below) + moments.cos[above]);
                sum[2 * a][2 * b + 1] = 2 * (moments.sin[above] - moments.sinAt(below));
                sum[2 * a + 1][2 * b] = 2 * (moments.sin[above] + moments.sinAt(below));
                sum[2 * a + 1][2 * b + 1] = 2 * (moments.cosAt(below) - moments.cos[above]);
            }
        }
        if (!shifted) {
            return sum;
        }
        double[] first = sum(moments);
        for (int i = 0; i < sum.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[i][j] -= offset[i] * first[j] + first[i] * offset[j] + offset[i] * offset[j] * moments.cos[0];
            }
        }
        return sum;
    }

    /** θ of a flow. Null if the flow has a harmonic that is not fitted, and so is none of these densities. */
    double @Nullable [] theta(Flow flow) {
        double[] theta = Algebra.zeros(size());
        for (Harmonic harmonic : flow.harmonics()) {
            int h = Arrays.binarySearch(orders, harmonic.n());
            if (h >= 0) {
                theta[2 * h] = harmonic.x();
                theta[2 * h + 1] = harmonic.y();
            } else if (harmonic.v() > 0) {
                return null;
            }
        }
        return theta;
    }

    /**
     * θ of a fit, with what is only rounding set to 0. Zeros are not rare: a density of v2, v3 and v4 that touches zero
     * at two opposite angles has no v3 at all, and rounding must not give it a plane.
     */
    double[] theta(double[] eta) {
        double[] theta = Algebra.times(1 / constant(eta), eta);
        for (int i = 0; i < theta.length; i++) {
            theta[i] = Math.abs(theta[i]) < ZERO ? 0 : theta[i];
        }
        return theta;
    }

    /** η of a θ. Null if the detector would see a negative number of particles. */
    double @Nullable [] eta(double[] theta) {
        double seen = 1 + Algebra.dot(offset, theta);
        return seen > 0 ? Algebra.times(1 / seen, theta) : null;
    }

    /** dθ/dη = (1 + θ mᵀ) / (1 − m·η). */
    double[][] thetaByEta(double[] eta) {
        double scale = 1 / constant(eta);
        double[][] jacobian = new double[size()][];
        for (int i = 0; i < jacobian.length; i++) {
            jacobian[i] = Algebra.times(eta[i] * scale * scale, offset);
            jacobian[i][i] += scale;
        }
        return jacobian;
    }

    /** The change of η for a small change of θ. */
    double[] etaChange(double[] eta, double[] thetaChange) {
        return Algebra.times(constant(eta), Algebra.plus(thetaChange, -Algebra.dot(offset, thetaChange), eta));
    }
}
