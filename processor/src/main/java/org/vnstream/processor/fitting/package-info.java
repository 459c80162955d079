/**
 * The first stage: one task for each partition of the events topic fits events and sends small sums on. Each object belongs to one stream task.
 */
@NullMarked
package org.vnstream.processor.fitting;

import org.jspecify.annotations.NullMarked;
