/**
 * Measures how soon the checks catch a fault, and how often they cry wolf. Scenarios share nothing, so they may run at once.
 */
@NullMarked
package org.vnstream.benchmarks.alerts;

import org.jspecify.annotations.NullMarked;
