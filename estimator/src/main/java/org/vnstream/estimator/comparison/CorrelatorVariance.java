package org.vnstream.estimator.comparison;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;

/** The variance, over events of M independent particles of equal weight, of {@code QVectors.correlator}. */
public final class CorrelatorVariance {
    private CorrelatorVariance() {}

    /**
     * In closed form, for any orders and planes. With N the sum of exp i(n₁φ₁ + …) over ordered tuples, the variance of
     * Re N is ½ Re(⟨N N*⟩ + ⟨N N⟩) − (Re⟨N⟩)², and each term sums over the ways in which two tuples share particles.
     */
    public static double exact(Flow flow, int multiplicity, int... orders) {
        if (orders.length < 1 || orders.length > 4 || multiplicity < orders.length) {
            throw new IllegalArgumentException(
                    "no correlator of " + orders.length + " particles is known for a multiplicity of " + multiplicity);
        }
        int[] opposite = Arrays.stream(orders).map(n -> -n).toArray();
        double tuples = falling(multiplicity, orders.length);
        double mean = product(flow, multiplicity, orders, new int[0], 0) / tuples;
        double square =
                product(flow, multiplicity, orders, opposite, 0) + product(flow, multiplicity, orders, orders, 0);
        return square / (2 * tuples * tuples) - mean * mean;
    }

    /**
     * Re⟨N_a N_b⟩. {@code distinct} holds the order that each distinct particle carries so far. Each particle of
     * {@code rest} in turn is a new one, or one of the first tuple that no other has {@code taken}.
     */
    private static double product(Flow flow, int multiplicity, int[] distinct, int[] rest, int taken) {
        if (rest.length == 0) {
            Complex mean =
                    Arrays.stream(distinct).mapToObj(n -> moment(flow, n)).reduce(Complex.ONE, Complex::multiply);
            return falling(multiplicity, distinct.length) * mean.getReal();
        }
        int[] later = Arrays.copyOfRange(rest, 1, rest.length);
        int[] withNew =
                IntStream.concat(Arrays.stream(distinct), IntStream.of(rest[0])).toArray();
        double sum = product(flow, multiplicity, withNew, later, taken | (1 << distinct.length));
        for (int i = 0; i < distinct.length; i++) {
            if ((taken & (1 << i)) == 0) {
                int[] shared = distinct.clone();
                shared[i] += rest[0];
                sum += product(flow, multiplicity, shared, later, taken | (1 << i));
            }
        }
        return sum;
    }

    /** ⟨exp inφ⟩. */
    private static Complex moment(Flow flow, int n) {
        for (Harmonic harmonic : flow.harmonics()) {
            if (harmonic.n() == Math.abs(n)) {
                return new Complex(harmonic.x(), Integer.signum(n) * harmonic.y());
            }
        }
        return n == 0 ? Complex.ONE : Complex.ZERO;
    }

    /** The paper's formula for orders (n, −n). It is exact when Ψ_2n = Ψ_n, and ignores the planes. */
    public static double printedForTwo(Flow flow, int multiplicity, int n) {
        double m = multiplicity;
        double square = Math.pow(moment(flow, n).abs(), 2);
        double twice = moment(flow, 2 * n).abs();
        return (1 + twice * twice + 2 * (m - 2) * square * (1 + twice) - 2 * (2 * m - 3) * square * square)
                / (m * (m - 1));
    }

    /**
     * The paper's formula for orders (2, 3, −5) in one plane. <b>It is wrong</b>, and is here to be compared: it expands
     * ⟨N N⟩ alone, and so lacks the terms of ⟨N N*⟩ that give even an isotropic event a variance.
     */
    public static double printedForThree(Flow flow, int multiplicity) {
        IntToDoubleFunction v = n -> moment(flow, n).abs();
        double m = multiplicity;
        double v1 = v.applyAsDouble(1);
        double v2 = v.applyAsDouble(2);
        double v3 = v.applyAsDouble(3);
        double v4 = v.applyAsDouble(4);
        double v5 = v.applyAsDouble(5);
        double v6 = v.applyAsDouble(6);
        double v10 = v.applyAsDouble(10);
        double s2 = v2 * v2;
        double s3 = v3 * v3;
        double s5 = v5 * v5;
        double mean = v2 * v3 * v5;
        double shareThree = v4 * v6 * v10 + s2 * v4 + s3 * v6 + v1 * v1 * v10 + 2 * mean;
        double shareTwo = 2 * (s2 * s5 + s3 * s5 + s2 * s3 + mean * (v4 + v6 + v10))
                + (s3 * v4 * v10 + s3 * s3 + s2 * v6 * v10 + s2 * s2 + v4 * s5 * v6 + s5 * s5);
        double shareOne = 2 * mean * (s2 + s3 + s5) + s3 * v4 * s5 + s2 * s5 * v6 + s2 * s3 * v10;
        double sum = shareThree + (m - 3) * (shareTwo + (m - 4) * (shareOne + (m - 5) * mean * mean));
        return sum / falling(multiplicity, 3) - mean * mean;
    }

    /** M (M − 1) … (M − k + 1). */
    private static double falling(int multiplicity, int k) {
        return IntStream.range(0, k).mapToDouble(i -> multiplicity - i).reduce(1, (a, b) -> a * b);
    }
}
