/** Measures the detector's acceptance from the data. */
@NullMarked
package org.vnstream.analysis.calibration;

import org.jspecify.annotations.NullMarked;
