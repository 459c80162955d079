package org.vnstream.estimator;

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
    public double[] products(double[] mask, double[] ax, double[] ay, double[] bx, double[] by, int count) {
        double[] sums = new double[11];
        for (int i = 0; i < count; i++) {
            double x = mask[i] * ax[i];
            double y = mask[i] * ay[i];
            double normA = x * x + y * y;
            double normB = bx[i] * bx[i] + by[i] * by[i];
            sums[0] += x;
            sums[1] += y;
            sums[2] += x * bx[i] - y * by[i];
            sums[3] += y * bx[i] + x * by[i];
            sums[4] += x * bx[i] + y * by[i];
            sums[5] += y * bx[i] - x * by[i];
            sums[6] += x * normB;
            sums[7] += y * normB;
            sums[8] += bx[i] * normA;
            sums[9] += by[i] * normA;
            sums[10] += normA * normB;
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
