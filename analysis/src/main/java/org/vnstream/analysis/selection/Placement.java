package org.vnstream.analysis.selection;

import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Acceptance;

/**
 * What becomes of a track, as far as that does not depend on its azimuth or weight.
 *
 * @param cut why it is left out, if it is
 * @param cell its cell of the detector, or 0 if it has none
 * @param acceptance that of the cell
 * @param seen its absolute efficiency
 */
public record Placement(@Nullable Cut cut, int cell, Acceptance acceptance, double seen) {}
