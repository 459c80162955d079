/**
 * Sends a run to Kafka: claims its name, gives events their times and pace, and adds the start, marks and end. Each object is for one thread, but a {@link StopSignal}.
 */
@NullMarked
package org.vnstream.producer.publish;

import org.jspecify.annotations.NullMarked;
