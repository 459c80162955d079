/** A run's report: its page, its table of results and its submission for HEPData. */
@NullMarked
package org.vnstream.sink.results;

import org.jspecify.annotations.NullMarked;
