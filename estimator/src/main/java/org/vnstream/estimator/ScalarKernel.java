package org.vnstream.estimator;

import java.util.Arrays;

/** The kernel in plain Java: the twin of {@code VectorKernel}, for a JVM without the Vector API. */
final class ScalarKernel implements Kernel {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void unitVectors(double[] phi, double[] cos, double[] sin, int count) {
        for (int i = 0; i < count; i++) {
            cos[i] = Math.cos(phi[i]);
            sin[i] = Math.sin(phi[i]);
        }
    }

    @Override
    public void evaluate(Fourier series, double[] cos, double[] sin, double[] out, int count) {
        for (int i = 0; i < count; i++) {
            // Horner's rule for Re Σ (a_k − i b_k) z^k.
            double re = series.cos[series.order];
            double im = series.sin[series.order];
            for (int k = series.order - 1; k >= 0; k--) {
                double next = re * cos[i] + im * sin[i] + series.cos[k];
                im = im * cos[i] - re * sin[i] + series.sin[k];
                re = next;
            }
            out[i] = re;
        }
    }

    @Override
    public double leastProduct(double[] a, double[] b, int count) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, a[i] * b[i]);
        }
        return least;
    }

    @Override
    public Fourier moments(int order, double[] u, double[] scratch, double[] cos, double[] sin, int count) {
        Fourier sums = new Fourier(order);
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += u[i];
        }
        sums.cos[0] = total;
        Arrays.fill(scratch, 0, count, 0);
        for (int k = 1; k <= order; k++) {
            double sumRe = 0;
            double sumIm = 0;
            for (int i = 0; i < count; i++) {
                double re = u[i] * cos[i] - scratch[i] * sin[i];
                double im = u[i] * sin[i] + scratch[i] * cos[i];
                u[i] = re;
                scratch[i] = im;
                sumRe += re;
                sumIm += im;
            }
            sums.cos[k] = sumRe;
            sums.sin[k] = sumIm;
        }
        return sums;
    }

    @Override
    public double sumOfLogs(double[] w, double[] f, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += w[i] * Math.log(f[i]);
        }
        return sum;
    }
}
