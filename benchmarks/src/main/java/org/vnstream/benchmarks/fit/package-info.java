/** Times the fit of one event, beside a Q-vector loop and general optimisers, on one thread. */
@NullMarked
package org.vnstream.benchmarks.fit;

import org.jspecify.annotations.NullMarked;
