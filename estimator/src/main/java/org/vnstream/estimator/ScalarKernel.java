package org.vnstream.estimator;

import org.vnstream.estimator.DualColumns.Column;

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
    public double invert(Fourier f, double[] cos, double[] sin, double[] inverse, int count) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            // Horner's rule for Re Σ (a_k − i b_k) z^k.
            double re = f.cos[f.order];
            double im = f.sin[f.order];
            for (int k = f.order - 1; k >= 0; k--) {
                double next = re * cos[i] + im * sin[i] + f.cos[k];
                im = im * cos[i] - re * sin[i] + f.sin[k];
                re = next;
            }
            double drop = 1 - re * inverse[i];
            largest = drop > largest ? drop : largest;
            inverse[i] = 1 / re;
        }
        return largest;
    }

    @Override
    public void sweep(double[] u, double[] cos, double[] sin, Fourier sums, int count) {
        double[] cosSums = sums.cos;
        double[] sinSums = sums.sin;
        for (int i = 0; i < count; i++) {
            double c = cos[i];
            double s = sin[i];
            double term = u[i];
            double before = term * c;
            cosSums[0] += term;
            for (int k = 1; k <= ORDERS_PER_SWEEP; k++) {
                double next = 2 * c * term - before;
                sinSums[k] += s * term;
                cosSums[k] += next;
                before = term;
                term = next;
            }
            u[i] = term;
        }
    }

    @Override
    public double[] powers(double[] x, double[] y, int count) {
        double[] sums = new double[15];
        for (int i = 0; i < count; i++) {
            double norm = x[i] * x[i] + y[i] * y[i];
            double squareRe = x[i] * x[i] - y[i] * y[i];
            double squareIm = 2 * x[i] * y[i];
            sums[0] += norm;
            sums[1] += norm * norm;
            sums[2] += norm * norm * norm;
            sums[3] += x[i];
            sums[4] += y[i];
            sums[5] += norm * x[i];
            sums[6] += norm * y[i];
            sums[7] += norm * norm * x[i];
            sums[8] += norm * norm * y[i];
            sums[9] += squareRe;
            sums[10] += squareIm;
            sums[11] += norm * squareRe;
            sums[12] += norm * squareIm;
            sums[13] += squareRe * x[i] - squareIm * y[i];
            sums[14] += squareRe * y[i] + squareIm * x[i];
        }
        return sums;
    }

    @Override
    public void multiply(Column a, Column b, double sign, Column product, int count, double[] sums, int at) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < count; i++) {
            double x = a.re[i] * b.re[i] - sign * a.im[i] * b.im[i];
            double y = a.im[i] * b.re[i] + sign * a.re[i] * b.im[i];
            product.re[i] = x;
            product.im[i] = y;
            re += x;
            im += y;
        }
        sums[at] += re;
        sums[at + 1] += im;
    }

    @Override
    public void addMapped(Column start, Column a, double xx, double xy, double yx, double yy, Column sum, int count) {
        for (int i = 0; i < count; i++) {
            sum.re[i] = start.re[i] + xx * a.re[i] + xy * a.im[i];
            sum.im[i] = start.im[i] + yx * a.re[i] + yy * a.im[i];
        }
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
