/** Which particles are used, and which class an event is in. */
@NullMarked
package org.vnstream.analysis.selection;

import org.jspecify.annotations.NullMarked;
