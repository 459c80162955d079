package org.vnstream.estimator;

/** The loops over particles. Every {@code count} is a multiple of {@link #BLOCK}, so no loop has a remainder. */
interface Kernel {
    /** The most lanes that a kernel uses. */
    int BLOCK = 8;

    /** {@link #moments} finds this many orders in each sweep over the particles. */
    int ORDERS_PER_SWEEP = 4;

    Kernel DEFAULT = Kernels.choose();

    static int padded(int count) {
        return (count + BLOCK - 1) / BLOCK * BLOCK;
    }

    String name();

    /** cos φ and sin φ, for φ in [0, 2π]. */
    void unitVectors(double[] phi, double[] cos, double[] sin, int count);

    /** The value of a Fourier series at each particle. */
    void evaluate(Fourier series, double[] cos, double[] sin, double[] out, int count);

    /** The least a[i]·b[i]. */
    double leastProduct(double[] a, double[] b, int count);

    /** Σ u cos kφ and Σ u sin kφ up to the order. It overwrites {@code u} and {@code scratch}. */
    Fourier moments(int order, double[] u, double[] scratch, double[] cos, double[] sin, int count);

    /** Σ w log f. */
    double sumOfLogs(double[] w, double[] f, int count);
}
