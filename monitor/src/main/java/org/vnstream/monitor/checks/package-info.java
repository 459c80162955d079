/**
 * Judges closed windows against a baseline, and raises and clears alerts. Nothing here knows of Kafka, and each object is for one thread.
 */
@NullMarked
package org.vnstream.monitor.checks;

import org.jspecify.annotations.NullMarked;
