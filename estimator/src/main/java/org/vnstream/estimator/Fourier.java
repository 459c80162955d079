package org.vnstream.estimator;

/** Numbers that go with cos kφ and sin kφ for k = 0..order: the coefficients of a series, or sums over particles. */
final class Fourier {
    final int order;
    final double[] cos;
    final double[] sin;

    Fourier(int order) {
        this.order = order;
        // A kernel works on a fixed number of low orders, whatever is asked for.
        boolean low = order <= Kernel.ORDERS_PER_SWEEP;
        cos = low ? new double[Kernel.ORDERS_PER_SWEEP + 1] : new double[order + 1];
        sin = low ? new double[Kernel.ORDERS_PER_SWEEP + 1] : new double[order + 1];
    }

    /** The sum that goes with cos kφ, for k of either sign. */
    double cosAt(int k) {
        return cos[Math.abs(k)];
    }

    /** The sum that goes with sin kφ, for k of either sign. */
    double sinAt(int k) {
        return k < 0 ? -sin[-k] : sin[k];
    }
}
