/**
 * What the paper sets beside the full fit: a fit of one harmonic, the Fisher matrix in (v_n, Ψ_n), and the variances of
 * particle correlators. All are pure functions, and safe on any thread.
 */
@NullMarked
package org.vnstream.estimator.comparison;

import org.jspecify.annotations.NullMarked;
