/**
 * Measures the whole pipeline on a real broker, from one thread.
 */
@NullMarked
package org.vnstream.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
