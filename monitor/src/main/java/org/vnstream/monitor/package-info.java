/**
 * Leads from the closed windows of a run to its alerts and its quality, without Kafka. Each object is for one thread.
 */
@NullMarked
package org.vnstream.monitor;

import org.jspecify.annotations.NullMarked;
