package org.vnstream.estimator;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LOG;
import static jdk.incubator.vector.VectorOperators.MIN;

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

    /** Horner's rule takes the orders up to this in a loop of fixed length, which the compiler unrolls. */
    private static final int UNROLLED = 4;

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
    public double invert(Fourier f, double[] cos, double[] sin, double[] inverse, int count) {
        double[] a = f.cos;
        double[] b = f.sin;
        int order = Math.max(f.order, UNROLLED);
        DoubleVector least = broadcast(SPECIES, Double.POSITIVE_INFINITY);
        for (int i = 0; i < count; i += LANES) {
            // Horner's rule for Re Σ (a_k − i b_k) z^k.
            DoubleVector c = fromArray(SPECIES, cos, i);
            DoubleVector s = fromArray(SPECIES, sin, i);
            DoubleVector minusS = s.neg();
            DoubleVector re = broadcast(SPECIES, a[order]);
            DoubleVector im = broadcast(SPECIES, b[order]);
            for (int k = order - 1; k >= UNROLLED; k--) {
                DoubleVector next = re.fma(c, im.fma(s, broadcast(SPECIES, a[k])));
                im = im.fma(c, re.fma(minusS, broadcast(SPECIES, b[k])));
                re = next;
            }
            for (int k = UNROLLED - 1; k >= 0; k--) {
                DoubleVector next = re.fma(c, im.fma(s, broadcast(SPECIES, a[k])));
                im = im.fma(c, re.fma(minusS, broadcast(SPECIES, b[k])));
                re = next;
            }
            least = least.min(re.mul(fromArray(SPECIES, inverse, i)));
            broadcast(SPECIES, 1.0).div(re).intoArray(inverse, i);
        }
        return least.reduceLanes(MIN);
    }

    @Override
    public void sweep(double[] u, double[] cos, double[] sin, Fourier sums, int count) {
        DoubleVector cos0 = zero(SPECIES);
        DoubleVector cos1 = cos0;
        DoubleVector cos2 = cos0;
        DoubleVector cos3 = cos0;
        DoubleVector cos4 = cos0;
        DoubleVector cos5 = cos0;
        DoubleVector cos6 = cos0;
        DoubleVector cos7 = cos0;
        DoubleVector cos8 = cos0;
        DoubleVector sin1 = cos0;
        DoubleVector sin2 = cos0;
        DoubleVector sin3 = cos0;
        DoubleVector sin4 = cos0;
        DoubleVector sin5 = cos0;
        DoubleVector sin6 = cos0;
        DoubleVector sin7 = cos0;
        DoubleVector sin8 = cos0;
        for (int i = 0; i < count; i += LANES) {
            // t_k is u cos kφ, negated for k = 2, 3, 6 and 7 so that each step is one fused multiply-add.
            DoubleVector c = fromArray(SPECIES, cos, i);
            DoubleVector s = fromArray(SPECIES, sin, i);
            DoubleVector twice = c.add(c);
            DoubleVector minusTwice = twice.neg();
            DoubleVector t0 = fromArray(SPECIES, u, i);
            DoubleVector t1 = t0.mul(c);
            DoubleVector t2 = t1.fma(minusTwice, t0);
            DoubleVector t3 = t2.fma(twice, t1);
            DoubleVector t4 = t3.fma(minusTwice, t2);
            DoubleVector t5 = t4.fma(twice, t3);
            DoubleVector t6 = t5.fma(minusTwice, t4);
            DoubleVector t7 = t6.fma(twice, t5);
            DoubleVector t8 = t7.fma(minusTwice, t6);
            cos0 = cos0.add(t0);
            cos1 = cos1.add(t1);
            cos2 = cos2.sub(t2);
            cos3 = cos3.sub(t3);
            cos4 = cos4.add(t4);
            cos5 = cos5.add(t5);
            cos6 = cos6.sub(t6);
            cos7 = cos7.sub(t7);
            cos8 = cos8.add(t8);
            sin1 = t0.fma(s, sin1);
            sin2 = t1.fma(s, sin2);
            sin3 = t2.fma(s, sin3);
            sin4 = t3.fma(s, sin4);
            sin5 = t4.fma(s, sin5);
            sin6 = t5.fma(s, sin6);
            sin7 = t6.fma(s, sin7);
            sin8 = t7.fma(s, sin8);
            t8.intoArray(u, i);
        }
        sums.cos[0] = cos0.reduceLanes(ADD);
        sums.cos[1] = cos1.reduceLanes(ADD);
        sums.cos[2] = cos2.reduceLanes(ADD);
        sums.cos[3] = cos3.reduceLanes(ADD);
        sums.cos[4] = cos4.reduceLanes(ADD);
        sums.cos[5] = cos5.reduceLanes(ADD);
        sums.cos[6] = cos6.reduceLanes(ADD);
        sums.cos[7] = cos7.reduceLanes(ADD);
        sums.cos[8] = cos8.reduceLanes(ADD);
        sums.sin[1] = sin1.reduceLanes(ADD);
        sums.sin[2] = sin2.reduceLanes(ADD);
        sums.sin[3] = -sin3.reduceLanes(ADD);
        sums.sin[4] = -sin4.reduceLanes(ADD);
        sums.sin[5] = sin5.reduceLanes(ADD);
        sums.sin[6] = sin6.reduceLanes(ADD);
        sums.sin[7] = -sin7.reduceLanes(ADD);
        sums.sin[8] = -sin8.reduceLanes(ADD);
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
