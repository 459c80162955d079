package org.vnstream.estimator;

import java.util.Arrays;

/** Σ exp(ikφ) over an event, whatever its weights, to order 16. It is as fast as the fit's own sums. For one thread. */
public final class PlainSums {
    /** The highest order. */
    public static final int MAX_ORDER = 2 * Harmonic.MAX_ORDER;

    private double[] ones = {};
    private Fourier sums = new Fourier(MAX_ORDER);

    /** Takes at least one particle. */
    public void load(Particles particles) {
        int padded = Kernel.padded(particles.size());
        if (ones.length < padded) {
            ones = new double[2 * padded];
        }
        Arrays.fill(ones, 0, particles.size(), 1);
        Arrays.fill(ones, particles.size(), padded, 0);
        sums = Kernel.DEFAULT.moments(
                MAX_ORDER, ones, particles.cosines(Kernel.DEFAULT), particles.sines(Kernel.DEFAULT), padded);
    }

    /** Σ cos kφ. */
    public double cos(int k) {
        return sums.cosAt(k);
    }

    /** Σ sin kφ. */
    public double sin(int k) {
        return sums.sinAt(k);
    }
}
