package org.vnstream.estimator;

import org.vnstream.estimator.DualColumns.Column;

/** The loops over particles. Every {@code count} is a multiple of {@link #BLOCK}, so no loop has a remainder. */
interface Kernel {
    /** The most lanes that a kernel uses. */
    int BLOCK = 8;

    /** {@link #sweep} finds this many orders. */
    int ORDERS_PER_SWEEP = 8;

    /** {@link #mix} takes this many rows, which are those of three harmonics. */
    int MIXED = 7;

    Kernel DEFAULT = Kernels.choose();

    static int padded(int count) {
        return (count + BLOCK - 1) / BLOCK * BLOCK;
    }

    String name();

    /**
     * Copies angles, of any number, to {@code phi} from {@code offset} on. Returns how many of the first are known to
     * lie in (0, 2π), and so need no wrapping.
     */
    default int widen(float[] angles, double[] phi, int offset) {
        for (int i = 0; i < angles.length; i++) {
            phi[offset + i] = angles[i];
        }
        return 0;
    }

    /** cos φ and sin φ, for φ in [0, 2π]. */
    void unitVectors(double[] phi, double[] cos, double[] sin, int count);

    /**
     * Replaces each {@code inverse[i]} by 1/f at its particle. Returns the largest share of the old density that a particle
     * loses, 1 − f · {@code inverse[i]}, or 0 if none loses any.
     */
    double invert(Fourier f, double[] cos, double[] sin, double[] inverse, int count);

    /**
     * For k = 0..8, puts Σ u cos kφ in {@code sums.cos[k]}, and Σ u sin φ cos (k−1)φ in {@code sums.sin[k]} for k above
     * 0. It leaves u cos 8φ in {@code u}. Chebyshev's recurrence makes that three operations for each order.
     */
    void sweep(double[] u, double[] cos, double[] sin, Fourier sums, int count);

    /** Fills the columns from 1 up to an order with u·exp(inφ), where column 0 is u. It may fill one more. */
    void raise(Column[] columns, int order, Column direction, int count);

    /** Puts in {@code sum} the start and {@link #MIXED} rows from an index on, each times the factor at its index. */
    void mix(double[] start, double[][] rows, double[] factors, int from, double[] sum, int count);

    /** Adds the sums of |h|², |h|⁴, |h|⁶, h, h|h|² and h|h|⁴ to a table. Each takes two places, the real part first. */
    void norms(Column h, int count, double[] table);

    /** The same for h², h²|h|² and h³. */
    void squares(Column h, int count, double[] table);

    /** The same for ab, ab*, a|b|², b|a|² and |a|²|b|². */
    void pairs(Column a, Column b, int count, double[] table);

    /** Puts a·b in {@code product}, or a·b* for a sign of −1, and adds its sum to the two numbers at {@code sums[at]}. */
    void multiply(Column a, Column b, double sign, Column product, int count, double[] sums, int at);

    /** Σ w log f. */
    double sumOfLogs(double[] w, double[] f, int count);

    /** Σ u cos kφ and Σ u sin kφ, up to an order of at most 16. It overwrites {@code u}. */
    default Fourier moments(int order, double[] u, double[] cos, double[] sin, int count) {
        Fourier sums = new Fourier(order);
        sweep(u, cos, sin, sums, count);
        for (int k = 2; k <= ORDERS_PER_SWEEP; k++) {
            // sin kφ = 2 sin φ cos (k−1)φ + sin (k−2)φ
            sums.sin[k] = 2 * sums.sin[k] + sums.sin[k - 2];
        }
        if (order > ORDERS_PER_SWEEP) {
            // cos (8+k)φ = 2 cos 8φ cos kφ − cos (8−k)φ, and sin (8+k)φ = 2 cos 8φ sin kφ + sin (8−k)φ.
            Fourier upper = moments(ORDERS_PER_SWEEP, u, cos, sin, count);
            for (int k = 1; k <= order - ORDERS_PER_SWEEP; k++) {
                sums.cos[ORDERS_PER_SWEEP + k] = 2 * upper.cos[k] - sums.cos[ORDERS_PER_SWEEP - k];
                sums.sin[ORDERS_PER_SWEEP + k] = 2 * upper.sin[k] + sums.sin[ORDERS_PER_SWEEP - k];
            }
        }
        return sums;
    }
}
