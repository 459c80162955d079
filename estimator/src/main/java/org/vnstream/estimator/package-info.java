/**
 * The maximum-likelihood flow fit of one event. Start at {@link org.vnstream.estimator.FlowFitter}.
 *
 * <p>A {@code FlowFitter} and a {@code Particles} reuse their arrays, so each belongs to one thread. Every other public
 * type is immutable. Angles are in radians, and bad arguments throw {@link java.lang.IllegalArgumentException}.
 */
@NullMarked
package org.vnstream.estimator;

import org.jspecify.annotations.NullMarked;
