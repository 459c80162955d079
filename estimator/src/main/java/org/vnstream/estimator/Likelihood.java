package org.vnstream.estimator;

/** How a fit allows for the acceptance g. */
public enum Likelihood {
    /** Σ w log f with w = 1/g, times any weight that the particle carries. It cannot mend a dead sector. */
    WEIGHTED,
    /** The likelihood of what the detector sees, g f / ∫ g f. It works where g = 0. */
    CONDITIONAL
}
