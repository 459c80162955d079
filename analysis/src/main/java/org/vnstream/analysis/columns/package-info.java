/** An event's columns, checked, and ranges of their values. */
@NullMarked
package org.vnstream.analysis.columns;

import org.jspecify.annotations.NullMarked;
