/** The workloads, and the cost of the whole physics on realistic events. */
@NullMarked
package org.vnstream.benchmarks.real;

import org.jspecify.annotations.NullMarked;
