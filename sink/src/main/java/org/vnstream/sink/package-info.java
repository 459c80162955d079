/**
 * Publishes the processor's results. One thread reads Kafka into the history; HTTP, metrics and alert delivery read the history on their own threads, so none of them can stall it.
 */
@NullMarked
package org.vnstream.sink;

import org.jspecify.annotations.NullMarked;
