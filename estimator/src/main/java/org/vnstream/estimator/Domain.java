package org.vnstream.estimator;

/** The densities that a fit chooses from. */
public enum Domain {
    /** Those that are nowhere negative on the circle. */
    WHOLE_CIRCLE,
    /**
     * Those that are positive at the particles, as a general optimiser would have it. This is for comparison: at low
     * multiplicity it is far less precise, and the likelihood may have no maximum.
     */
    PARTICLES_ONLY
}
