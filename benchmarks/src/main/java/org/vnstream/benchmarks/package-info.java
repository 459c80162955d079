/** What the benchmarks share. */
@NullMarked
package org.vnstream.benchmarks;

import org.jspecify.annotations.NullMarked;
