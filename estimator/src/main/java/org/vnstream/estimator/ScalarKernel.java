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
    public void raise(Column[] columns, int order, Column direction, int count) {
        for (int n = 1; n <= order; n++) {
            Column lower = columns[n - 1];
            Column raised = columns[n];
            for (int i = 0; i < count; i++) {
                raised.re[i] = lower.re[i] * direction.re[i] - lower.im[i] * direction.im[i];
                raised.im[i] = lower.re[i] * direction.im[i] + lower.im[i] * direction.re[i];
            }
        }
    }

    @Override
    public void mix(double[] start, double[][] rows, double[] factors, int from, double[] sum, int count) {
        System.arraycopy(start, 0, sum, 0, count);
        for (int k = from; k < from + MIXED; k++) {
            double[] row = rows[k];
            double factor = factors[k];
            for (int i = 0; i < count; i++) {
                sum[i] += factor * row[i];
            }
        }
    }

    @Override
    public void norms(Column h, int count, double[] table) {
        for (int i = 0; i < count; i++) {
            double x = h.re[i];
            double y = h.im[i];
            double norm = x * x + y * y;
            table[0] += norm;
            table[2] += norm * norm;
            table[4] += norm * norm * norm;
            table[6] += x;
            table[7] += y;
            table[8] += norm * x;
            table[9] += norm * y;
            table[10] += norm * norm * x;
            table[11] += norm * norm * y;
        }
    }

    @Override
    public void squares(Column h, int count, double[] table) {
        for (int i = 0; i < count; i++) {
            double x = h.re[i];
            double y = h.im[i];
            double re = x * x - y * y;
            double im = 2 * x * y;
            table[0] += re;
            table[1] += im;
            table[2] += (x * x + y * y) * re;
            table[3] += (x * x + y * y) * im;
            table[4] += re * x - im * y;
            table[5] += re * y + im * x;
        }
    }

    @Override
    public void pairs(Column a, Column b, int count, double[] table) {
        for (int i = 0; i < count; i++) {
            double ax = a.re[i];
            double ay = a.im[i];
            double bx = b.re[i];
            double by = b.im[i];
            double normA = ax * ax + ay * ay;
            double normB = bx * bx + by * by;
            table[0] += ax * bx - ay * by;
            table[1] += ay * bx + ax * by;
            table[2] += ax * bx + ay * by;
            table[3] += ay * bx - ax * by;
            table[4] += ax * normB;
            table[5] += ay * normB;
            table[6] += bx * normA;
            table[7] += by * normA;
            table[8] += normA * normB;
        }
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
    public double sumOfLogs(double[] w, double[] f, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += w[i] * Math.log(f[i]);
        }
        return sum;
    }
}
