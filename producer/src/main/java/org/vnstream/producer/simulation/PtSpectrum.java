package org.vnstream.producer.simulation;

import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** The simulated transverse momenta, and how the flow depends on them. */
public final class PtSpectrum {
    /** The spectrum is pt·exp(−pt/T), with a mean of 2T. In GeV. */
    public static final double TEMPERATURE = 0.35;

    /** Where the flow is largest, in GeV. */
    private static final double PEAK = 3;

    private static final double MEAN_SHAPE = 2 * TEMPERATURE / Math.pow(1 + TEMPERATURE / PEAK, 3);

    private PtSpectrum() {}

    /** v_n(pt) / v_n: proportional to pt·exp(−pt / 3 GeV), with a mean of 1 over the spectrum. */
    public static double flowFactor(double pt) {
        return pt * Math.exp(-pt / PEAK) / MEAN_SHAPE;
    }

    /** From a sampler of the exponential distribution of mean 1. */
    static double draw(ContinuousSampler exponential) {
        return TEMPERATURE * (exponential.sample() + exponential.sample());
    }
}
