/** Sets of particles whose flow is compared. */
@NullMarked
package org.vnstream.analysis.regions;

import org.jspecify.annotations.NullMarked;
