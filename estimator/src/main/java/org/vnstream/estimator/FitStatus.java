package org.vnstream.estimator;

/** How a fit ended. */
public enum FitStatus {
    /** The fitted density is positive everywhere. */
    OK,
    /** The fitted density touches zero. This is a valid result, and the usual one at low multiplicity. */
    AT_BOUNDARY,
    /** The event is under the least multiplicity. */
    TOO_FEW_PARTICLES,
    /** The information matrix is singular: the particles point in too few directions. */
    DEGENERATE,
    /** No maximum was found. */
    NOT_CONVERGED;

    /** Whether the fit has a result. */
    public boolean isFitted() {
        return this == OK || this == AT_BOUNDARY;
    }
}
