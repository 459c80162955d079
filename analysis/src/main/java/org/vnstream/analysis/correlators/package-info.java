/** Sums over an event's distinct tracks, from the dual functions. */
@NullMarked
package org.vnstream.analysis.correlators;

import org.jspecify.annotations.NullMarked;
