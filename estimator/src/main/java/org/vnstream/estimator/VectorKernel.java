package org.vnstream.estimator;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LOG;
import static jdk.incubator.vector.VectorOperators.MAX;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.vnstream.estimator.DualColumns.Column;

/**
 * The kernel on the Vector API. No vector crosses a method boundary or enters an array of objects, since the compiler
 * would then allocate it.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > BLOCK ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final VectorSpecies<Float> FLOATS =
            VectorSpecies.of(float.class, VectorShape.forBitSize(LANES * Float.SIZE));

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

    /** Floats above 0 are in the order of their bits, with NaN last. */
    @Override
    public int widen(float[] angles, double[] phi, int offset) {
        if (LANES < 4) {
            return Kernel.super.widen(angles, phi, offset);
        }
        int whole = FLOATS.loopBound(angles.length);
        IntVector least = FloatVector.broadcast(FLOATS, 1f).reinterpretAsInts();
        IntVector most = least;
        for (int i = 0; i < whole; i += LANES) {
            FloatVector narrow = FloatVector.fromArray(FLOATS, angles, i);
            least = least.min(narrow.reinterpretAsInts());
            most = most.max(narrow.reinterpretAsInts());
            ((DoubleVector) narrow.convertShape(VectorOperators.F2D, SPECIES, 0)).intoArray(phi, offset + i);
        }
        for (int i = whole; i < angles.length; i++) {
            phi[offset + i] = angles[i];
        }
        boolean inside = least.reduceLanes(VectorOperators.MIN) > 0
                && Float.intBitsToFloat(most.reduceLanes(MAX)) < Azimuth.TURN;
        return inside ? whole : 0;
    }

    @Override
    public void unitVectors(double[] phi, double[] cos, double[] sin, int count) {
        for (int i = 0; i < count; i += LANES) {
            // With h = (π − φ)/2 no quadrant has to be chosen: cos φ = sin²h − cos²h and sin φ = 2 sin h cos h.
            DoubleVector h =
                    broadcast(SPECIES, Math.PI).sub(fromArray(SPECIES, phi, i)).mul(0.5);
            DoubleVector square = h.mul(h);
            DoubleVector fourth = square.mul(square);
            // The even and the odd terms are summed apart, so that four chains of steps run side by side.
            DoubleVector evenS = broadcast(SPECIES, SINE[TERMS - 1]).fma(fourth, broadcast(SPECIES, SINE[TERMS - 3]));
            DoubleVector evenC =
                    broadcast(SPECIES, COSINE[TERMS - 1]).fma(fourth, broadcast(SPECIES, COSINE[TERMS - 3]));
            DoubleVector oddS = broadcast(SPECIES, SINE[TERMS - 2]);
            DoubleVector oddC = broadcast(SPECIES, COSINE[TERMS - 2]);
            for (int k = TERMS - 5; k >= 0; k -= 2) {
                evenS = evenS.fma(fourth, broadcast(SPECIES, SINE[k]));
                evenC = evenC.fma(fourth, broadcast(SPECIES, COSINE[k]));
                oddS = oddS.fma(fourth, broadcast(SPECIES, SINE[k + 1]));
                oddC = oddC.fma(fourth, broadcast(SPECIES, COSINE[k + 1]));
            }
            DoubleVector s = oddS.fma(square, evenS).mul(h);
            DoubleVector c = oddC.fma(square, evenC);
            s.sub(c).mul(s.add(c)).intoArray(cos, i);
            s.add(s).mul(c).intoArray(sin, i);
        }
    }

    /** Positive doubles are in the order of their bits, and a maximum of longs is ten times faster than one of doubles. */
    @Override
    public double invert(Fourier f, double[] cos, double[] sin, double[] inverse, int count) {
        return f.order <= 4
                ? invertQuartic(f.cos, f.sin, cos, sin, inverse, count)
                : invertAny(f, cos, sin, inverse, count);
    }

    /** Up to order 4, f = P(cos φ) + sin φ Q(cos φ) has nine coefficients, which stay in registers. */
    private static double invertQuartic(
            double[] a, double[] b, double[] cos, double[] sin, double[] inverse, int count) {
        DoubleVector p0 = broadcast(SPECIES, a[0] - a[2] + a[4]);
        DoubleVector p1 = broadcast(SPECIES, a[1] - 3 * a[3]);
        DoubleVector p2 = broadcast(SPECIES, 2 * a[2] - 8 * a[4]);
        DoubleVector p3 = broadcast(SPECIES, 4 * a[3]);
        DoubleVector p4 = broadcast(SPECIES, 8 * a[4]);
        DoubleVector q0 = broadcast(SPECIES, b[1] - b[3]);
        DoubleVector q1 = broadcast(SPECIES, 2 * b[2] - 4 * b[4]);
        DoubleVector q2 = broadcast(SPECIES, 4 * b[3]);
        DoubleVector q3 = broadcast(SPECIES, 8 * b[4]);
        DoubleVector one = broadcast(SPECIES, 1.0);
        LongVector drop = zero(SPECIES).reinterpretAsLongs();
        for (int i = 0; i < count; i += LANES) {
            DoubleVector c = fromArray(SPECIES, cos, i);
            DoubleVector p = p4.fma(c, p3).fma(c, p2).fma(c, p1).fma(c, p0);
            DoubleVector f = q3.fma(c, q2).fma(c, q1).fma(c, q0).fma(fromArray(SPECIES, sin, i), p);
            drop = drop.max(one.sub(f.mul(fromArray(SPECIES, inverse, i))).reinterpretAsLongs());
            one.div(f).intoArray(inverse, i);
        }
        return drop.reinterpretAsDoubles().reduceLanes(MAX);
    }

    private static double invertAny(Fourier f, double[] cos, double[] sin, double[] inverse, int count) {
        double[] a = f.cos;
        double[] b = f.sin;
        int order = f.order;
        DoubleVector one = broadcast(SPECIES, 1.0);
        LongVector drop = zero(SPECIES).reinterpretAsLongs();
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
            drop = drop.max(one.sub(re.mul(fromArray(SPECIES, inverse, i))).reinterpretAsLongs());
            one.div(re).intoArray(inverse, i);
        }
        return drop.reinterpretAsDoubles().reduceLanes(MAX);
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
    public void raise(Column[] columns, int order, Column direction, int count) {
        // Each round makes two orders, the second by Chebyshev's recurrence.
        for (int n = 0; n < order; n += 2) {
            double[] lowerRe = columns[n].re;
            double[] lowerIm = columns[n].im;
            Column next = columns[n + 1];
            Column after = columns[n + 2];
            for (int i = 0; i < count; i += LANES) {
                DoubleVector c = fromArray(SPECIES, direction.re, i);
                DoubleVector s = fromArray(SPECIES, direction.im, i);
                DoubleVector x = fromArray(SPECIES, lowerRe, i);
                DoubleVector y = fromArray(SPECIES, lowerIm, i);
                DoubleVector re = x.mul(c).sub(y.mul(s));
                DoubleVector im = x.fma(s, y.mul(c));
                DoubleVector twice = c.add(c);
                re.intoArray(next.re, i);
                im.intoArray(next.im, i);
                re.mul(twice).sub(x).intoArray(after.re, i);
                im.mul(twice).sub(y).intoArray(after.im, i);
            }
        }
    }

    @Override
    public void mix(double[] start, double[][] rows, double[] factors, int from, double[] sum, int count) {
        double[] row0 = rows[from];
        double[] row1 = rows[from + 1];
        double[] row2 = rows[from + 2];
        double[] row3 = rows[from + 3];
        double[] row4 = rows[from + 4];
        double[] row5 = rows[from + 5];
        double[] row6 = rows[from + 6];
        DoubleVector factor0 = broadcast(SPECIES, factors[from]);
        DoubleVector factor1 = broadcast(SPECIES, factors[from + 1]);
        DoubleVector factor2 = broadcast(SPECIES, factors[from + 2]);
        DoubleVector factor3 = broadcast(SPECIES, factors[from + 3]);
        DoubleVector factor4 = broadcast(SPECIES, factors[from + 4]);
        DoubleVector factor5 = broadcast(SPECIES, factors[from + 5]);
        DoubleVector factor6 = broadcast(SPECIES, factors[from + 6]);
        for (int i = 0; i < count; i += LANES) {
            DoubleVector even = fromArray(SPECIES, row0, i).fma(factor0, fromArray(SPECIES, start, i));
            DoubleVector odd = fromArray(SPECIES, row1, i).mul(factor1);
            even = fromArray(SPECIES, row2, i).fma(factor2, even);
            odd = fromArray(SPECIES, row3, i).fma(factor3, odd);
            even = fromArray(SPECIES, row4, i).fma(factor4, even);
            odd = fromArray(SPECIES, row5, i).fma(factor5, odd);
            fromArray(SPECIES, row6, i).fma(factor6, even).add(odd).intoArray(sum, i);
        }
    }

    @Override
    public void norms(Column h, int count, double[] table) {
        // A digit is the power of the norm that a sum's terms are multiplied by.
        DoubleVector norms = zero(SPECIES);
        DoubleVector norms2 = norms;
        DoubleVector norms3 = norms;
        DoubleVector re = norms;
        DoubleVector im = norms;
        DoubleVector re1 = norms;
        DoubleVector im1 = norms;
        DoubleVector re2 = norms;
        DoubleVector im2 = norms;
        for (int i = 0; i < count; i += LANES) {
            DoubleVector x = fromArray(SPECIES, h.re, i);
            DoubleVector y = fromArray(SPECIES, h.im, i);
            DoubleVector norm = x.fma(x, y.mul(y));
            DoubleVector norm2 = norm.mul(norm);
            norms = norms.add(norm);
            norms2 = norms2.add(norm2);
            norms3 = norm2.fma(norm, norms3);
            re = re.add(x);
            im = im.add(y);
            re1 = x.fma(norm, re1);
            im1 = y.fma(norm, im1);
            re2 = x.fma(norm2, re2);
            im2 = y.fma(norm2, im2);
        }
        table[0] += norms.reduceLanes(ADD);
        table[2] += norms2.reduceLanes(ADD);
        table[4] += norms3.reduceLanes(ADD);
        table[6] += re.reduceLanes(ADD);
        table[7] += im.reduceLanes(ADD);
        table[8] += re1.reduceLanes(ADD);
        table[9] += im1.reduceLanes(ADD);
        table[10] += re2.reduceLanes(ADD);
        table[11] += im2.reduceLanes(ADD);
    }

    @Override
    public void pairs(Column a, Column b, int count, double[] table) {
        DoubleVector xx = zero(SPECIES);
        DoubleVector xy = xx;
        DoubleVector yx = xx;
        DoubleVector yy = xx;
        DoubleVector firstRe = xx;
        DoubleVector firstIm = xx;
        DoubleVector secondRe = xx;
        DoubleVector secondIm = xx;
        DoubleVector norms = xx;
        for (int i = 0; i < count; i += LANES) {
            DoubleVector ax = fromArray(SPECIES, a.re, i);
            DoubleVector ay = fromArray(SPECIES, a.im, i);
            DoubleVector bx = fromArray(SPECIES, b.re, i);
            DoubleVector by = fromArray(SPECIES, b.im, i);
            DoubleVector normA = ax.fma(ax, ay.mul(ay));
            DoubleVector normB = bx.fma(bx, by.mul(by));
            xx = ax.fma(bx, xx);
            xy = ax.fma(by, xy);
            yx = ay.fma(bx, yx);
            yy = ay.fma(by, yy);
            firstRe = ax.fma(normB, firstRe);
            firstIm = ay.fma(normB, firstIm);
            secondRe = bx.fma(normA, secondRe);
            secondIm = by.fma(normA, secondIm);
            norms = normA.fma(normB, norms);
        }
        table[0] += xx.sub(yy).reduceLanes(ADD);
        table[1] += yx.add(xy).reduceLanes(ADD);
        table[2] += xx.add(yy).reduceLanes(ADD);
        table[3] += yx.sub(xy).reduceLanes(ADD);
        table[4] += firstRe.reduceLanes(ADD);
        table[5] += firstIm.reduceLanes(ADD);
        table[6] += secondRe.reduceLanes(ADD);
        table[7] += secondIm.reduceLanes(ADD);
        table[8] += norms.reduceLanes(ADD);
    }

    @Override
    public void squares(Column h, int count, double[] table) {
        DoubleVector re = zero(SPECIES);
        DoubleVector im = re;
        DoubleVector normedRe = re;
        DoubleVector normedIm = re;
        DoubleVector cubesRe = re;
        DoubleVector cubesIm = re;
        for (int i = 0; i < count; i += LANES) {
            DoubleVector x = fromArray(SPECIES, h.re, i);
            DoubleVector y = fromArray(SPECIES, h.im, i);
            DoubleVector xx = x.mul(x);
            DoubleVector yy = y.mul(y);
            DoubleVector norm = xx.add(yy);
            DoubleVector squareRe = xx.sub(yy);
            DoubleVector squareIm = x.add(x).mul(y);
            re = re.add(squareRe);
            im = im.add(squareIm);
            normedRe = squareRe.fma(norm, normedRe);
            normedIm = squareIm.fma(norm, normedIm);
            // h³ = x (x² − 3y²) + iy (3x² − y²)
            cubesRe = squareRe.sub(yy.add(yy)).fma(x, cubesRe);
            cubesIm = squareRe.add(xx.add(xx)).fma(y, cubesIm);
        }
        table[0] += re.reduceLanes(ADD);
        table[1] += im.reduceLanes(ADD);
        table[2] += normedRe.reduceLanes(ADD);
        table[3] += normedIm.reduceLanes(ADD);
        table[4] += cubesRe.reduceLanes(ADD);
        table[5] += cubesIm.reduceLanes(ADD);
    }

    @Override
    public void multiply(Column a, Column b, double sign, Column product, int count, double[] sums, int at) {
        DoubleVector signs = broadcast(SPECIES, sign);
        DoubleVector re = zero(SPECIES);
        DoubleVector im = re;
        for (int i = 0; i < count; i += LANES) {
            DoubleVector ax = fromArray(SPECIES, a.re, i);
            DoubleVector ay = fromArray(SPECIES, a.im, i);
            DoubleVector bx = fromArray(SPECIES, b.re, i);
            DoubleVector by = fromArray(SPECIES, b.im, i).mul(signs);
            DoubleVector x = ax.mul(bx).sub(ay.mul(by));
            DoubleVector y = ay.fma(bx, ax.mul(by));
            x.intoArray(product.re, i);
            y.intoArray(product.im, i);
            re = re.add(x);
            im = im.add(y);
        }
        sums[at] += re.reduceLanes(ADD);
        sums[at + 1] += im.reduceLanes(ADD);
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
