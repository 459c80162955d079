/** The physics of a run, without Kafka: from events to sums, and from sums to a summary. */
@NullMarked
package org.vnstream.analysis;

import org.jspecify.annotations.NullMarked;
