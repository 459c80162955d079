/**
 * Results as text, JSON and CSV. The live table is for one thread at a time; the rest has no state.
 */
@NullMarked
package org.vnstream.sink.report;

import org.jspecify.annotations.NullMarked;
