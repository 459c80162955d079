/** Measures the whole physics on realistic events, and compares costs with those of the first release. */
@NullMarked
package org.vnstream.benchmarks.real;

import org.jspecify.annotations.NullMarked;
