/** One event with its fit. */
@NullMarked
package org.vnstream.analysis.event;

import org.jspecify.annotations.NullMarked;
