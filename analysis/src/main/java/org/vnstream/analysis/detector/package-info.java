/** The detector's acceptance and efficiency. */
@NullMarked
package org.vnstream.analysis.detector;

import org.jspecify.annotations.NullMarked;
