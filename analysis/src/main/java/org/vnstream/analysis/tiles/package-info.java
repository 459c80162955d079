/** Classifies each track of an event once, by the tile of the detector that it lies in. */
@NullMarked
package org.vnstream.analysis.tiles;

import org.jspecify.annotations.NullMarked;
