/**
 * The checks that go by the clock: whether the events of a run arrive, and in time to be judged. Each object is for one thread.
 */
@NullMarked
package org.vnstream.processor.coverage;

import org.jspecify.annotations.NullMarked;
