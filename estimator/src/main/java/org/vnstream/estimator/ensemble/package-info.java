/**
 * Statistics over many events. Each is an immutable view of a stretch of a {@code double[]} that the caller owns, so that
 * many of them share one flat array that is cheap to store, send and merge. An array belongs to one thread at a time.
 */
@NullMarked
package org.vnstream.estimator.ensemble;

import org.jspecify.annotations.NullMarked;
