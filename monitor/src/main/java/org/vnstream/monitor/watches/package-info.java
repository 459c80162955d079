/** The watched quantities: what each keeps of the events, and how it compares two sets of them. Nothing here knows of Kafka. */
@NullMarked
package org.vnstream.monitor.watches;

import org.jspecify.annotations.NullMarked;
