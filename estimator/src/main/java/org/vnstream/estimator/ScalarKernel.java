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
    public double dot(double[] a, double[] b, int count) {
        double sum = 0;
        for (int i = 0; i < count; i += 4) {
            sum += (a[i] * b[i] + a[i + 1] * b[i + 1]) + (a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]);
        }
        return sum;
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
