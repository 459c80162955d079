package org.vnstream.estimator;

/** A null hypothesis that a fit of K harmonics is tested against. */
public enum Hypothesis {
    /** There is no flow: 2K degrees of freedom. */
    ISOTROPY,
    /** The flow is the one that the event was drawn from: 2K degrees of freedom. */
    TRUTH,
    /** The v_n are {@link FitSettings#nullFlow}, with any planes: K degrees of freedom. */
    REFERENCE
}
