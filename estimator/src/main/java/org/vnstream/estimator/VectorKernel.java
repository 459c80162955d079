package org.vnstream.estimator;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LOG;
import static jdk.incubator.vector.VectorOperators.MIN;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. No vector crosses a method boundary or enters an array of objects, since the compiler
 * would then allocate it.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > BLOCK ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** Taylor terms of sine and cosine: on |h| ≤ π/2 the first one left out is under 2e-17. */
    private static final int TERMS = 11;

    private static final double[] SINE = taylor(1);
    private static final double[] COSINE = taylor(0);

    VectorKernel() {
        // An x86 with narrower vectors has no fused multiply-add, and emulating it is far slower than scalar code.
        if (LANES < 4 && !"aarch64".equals(System.getProperty("os.arch"))) {
            throw new UnsupportedOperationException("no vector unit with fused multiply-add");
        }
    }

    private static double[] taylor(int firstPower) {
        double[] terms = new double[TERMS];
        terms[0] = 1;
        for (int k = 1; k < TERMS; k++) {
            int power = firstPower + 2 * k;
            terms[k] = -terms[k - 1] / (power * (power - 1));
        }
        return terms;
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void unitVectors(double[] phi, double[] cos, double[] sin, int count) {
        for (int i = 0; i < count; i += LANES) {
            // With h = (π − φ)/2 no quadrant has to be chosen: cos φ = sin²h − cos²h and sin φ = 2 sin h cos h.
            DoubleVector h =
                    broadcast(SPECIES, Math.PI).sub(fromArray(SPECIES, phi, i)).mul(0.5);
            DoubleVector square = h.mul(h);
            DoubleVector s = broadcast(SPECIES, SINE[TERMS - 1]);
            DoubleVector c = broadcast(SPECIES, COSINE[TERMS - 1]);
            for (int k = TERMS - 2; k >= 0; k--) {
                s = s.fma(square, broadcast(SPECIES, SINE[k]));
                c = c.fma(square, broadcast(SPECIES, COSINE[k]));
            }
            s = s.mul(h);
            s.sub(c).mul(s.add(c)).intoArray(cos, i);
            s.add(s).mul(c).intoArray(sin, i);
        }
    }

    @Override
    public void evaluate(Fourier series, double[] cos, double[] sin, double[] out, int count) {
        double[] a = series.cos;
        double[] b = series.sin;
        int order = series.order;
        for (int i = 0; i < count; i += LANES) {
            // Horner's rule for Re Σ (a_k − i b_k) z^k.
            DoubleVector c = fromArray(SPECIES, cos, i);
            DoubleVector s = fromArray(SPECIES, sin, i);
            DoubleVector minusS = s.neg();
            DoubleVector re = broadcast(SPECIES, a[order]);
            DoubleVector im = broadcast(SPECIES, b[order]);
            for (int k = order - 1; k >= 0; k--) {
                DoubleVector next = re.fma(c, im.fma(s, broadcast(SPECIES, a[k])));
                im = im.fma(c, re.fma(minusS, broadcast(SPECIES, b[k])));
                re = next;
            }
            re.intoArray(out, i);
        }
    }

    @Override
    public double leastProduct(double[] a, double[] b, int count) {
        DoubleVector least = broadcast(SPECIES, Double.POSITIVE_INFINITY);
        for (int i = 0; i < count; i += LANES) {
            least = least.min(fromArray(SPECIES, a, i).mul(fromArray(SPECIES, b, i)));
        }
        return least.reduceLanes(MIN);
    }

    @Override
    public Fourier moments(int order, double[] u, double[] scratch, double[] cos, double[] sin, int count) {
        Fourier sums = new Fourier(order);
        sums.cos[0] = sum(u, count);
        Arrays.fill(scratch, 0, count, 0);
        for (int done = 0; done < order; done += ORDERS_PER_SWEEP) {
            sweep(sums, done, u, scratch, cos, sin, count);
        }
        return sums;
    }

    private static double sum(double[] values, int count) {
        DoubleVector sum = zero(SPECIES);
        for (int i = 0; i < count; i += LANES) {
            sum = sum.add(fromArray(SPECIES, values, i));
        }
        return sum.reduceLanes(ADD);
    }

    /** Takes (re, im) from u z^k to u z^(k+4) by t_(k+1) = 2 cos φ t_k − t_(k−1), and sums the orders on the way. */
    private static void sweep(Fourier sums, int k, double[] re, double[] im, double[] cos, double[] sin, int count) {
        DoubleVector cos1 = zero(SPECIES);
        DoubleVector sin1 = cos1;
        DoubleVector cos2 = cos1;
        DoubleVector sin2 = cos1;
        DoubleVector cos3 = cos1;
        DoubleVector sin3 = cos1;
        DoubleVector cos4 = cos1;
        DoubleVector sin4 = cos1;
        for (int i = 0; i < count; i += LANES) {
            DoubleVector c = fromArray(SPECIES, cos, i);
            DoubleVector s = fromArray(SPECIES, sin, i);
            DoubleVector twice = c.add(c);
            DoubleVector re0 = fromArray(SPECIES, re, i);
            DoubleVector im0 = fromArray(SPECIES, im, i);
            DoubleVector re1 = re0.mul(c).sub(im0.mul(s));
            DoubleVector im1 = re0.fma(s, im0.mul(c));
            DoubleVector re2 = twice.mul(re1).sub(re0);
            DoubleVector im2 = twice.mul(im1).sub(im0);
            DoubleVector re3 = twice.mul(re2).sub(re1);
            DoubleVector im3 = twice.mul(im2).sub(im1);
            DoubleVector re4 = twice.mul(re3).sub(re2);
            DoubleVector im4 = twice.mul(im3).sub(im2);
            re4.intoArray(re, i);
            im4.intoArray(im, i);
            cos1 = cos1.add(re1);
            sin1 = sin1.add(im1);
            cos2 = cos2.add(re2);
            sin2 = sin2.add(im2);
            cos3 = cos3.add(re3);
            sin3 = sin3.add(im3);
            cos4 = cos4.add(re4);
            sin4 = sin4.add(im4);
        }
        sums.cos[k + 1] = cos1.reduceLanes(ADD);
        sums.sin[k + 1] = sin1.reduceLanes(ADD);
        sums.cos[k + 2] = cos2.reduceLanes(ADD);
        sums.sin[k + 2] = sin2.reduceLanes(ADD);
        sums.cos[k + 3] = cos3.reduceLanes(ADD);
        sums.sin[k + 3] = sin3.reduceLanes(ADD);
        sums.cos[k + 4] = cos4.reduceLanes(ADD);
        sums.sin[k + 4] = sin4.reduceLanes(ADD);
    }

    @Override
    public double sumOfLogs(double[] w, double[] f, int count) {
        DoubleVector sum = zero(SPECIES);
        for (int i = 0; i < count; i += LANES) {
            sum = fromArray(SPECIES, f, i).lanewise(LOG).fma(fromArray(SPECIES, w, i), sum);
        }
        return sum.reduceLanes(ADD);
    }
}
