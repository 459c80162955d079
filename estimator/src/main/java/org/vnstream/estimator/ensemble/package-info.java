/**
 * Statistics over many events. {@code Comoments} and {@code Unfolding} are immutable views of a {@code double[]} that
 * the caller owns, so that many of them share one flat array that is cheap to store, send and merge. Such an array,
 * like an {@code AcceptanceMeasurement}, belongs to one thread at a time.
 */
@NullMarked
package org.vnstream.estimator.ensemble;

import org.jspecify.annotations.NullMarked;
