/**
 * The physics of a run, between the Avro records and the estimator: what is done to each event, and the flat sums from
 * which a summary is made. It knows nothing of Kafka. Each object belongs to one thread.
 */
@NullMarked
package org.vnstream.processor.analysis;

import org.jspecify.annotations.NullMarked;
