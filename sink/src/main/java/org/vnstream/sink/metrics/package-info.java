/**
 * The sink's meters. Counters follow the reading thread, and gauges are filled from the history at each scrape.
 */
@NullMarked
package org.vnstream.sink.metrics;

import org.jspecify.annotations.NullMarked;
