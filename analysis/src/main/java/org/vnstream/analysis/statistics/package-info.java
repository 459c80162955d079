/** Means over events, and the errors of what is computed from them. */
@NullMarked
package org.vnstream.analysis.statistics;

import org.jspecify.annotations.NullMarked;
