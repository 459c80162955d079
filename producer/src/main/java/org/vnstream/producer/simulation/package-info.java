/**
 * Simulated events with known flow. Each event is a function of the settings and its number alone. A simulator is used
 * from one thread, and its settings are immutable.
 */
@NullMarked
package org.vnstream.producer.simulation;

import org.jspecify.annotations.NullMarked;
