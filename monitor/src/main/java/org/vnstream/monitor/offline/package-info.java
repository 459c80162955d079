/**
 * Judges the events of files as the processor judges those of a topic, on all cores.
 */
@NullMarked
package org.vnstream.monitor.offline;

import org.jspecify.annotations.NullMarked;
