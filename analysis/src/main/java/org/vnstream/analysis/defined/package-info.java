/** The correlators and results that a run defines in its settings, from their text to their values. */
@NullMarked
package org.vnstream.analysis.defined;

import org.jspecify.annotations.NullMarked;
