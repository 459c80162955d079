/**
 * The second stage: merges the partitions' sums by run, closes windows and publishes summaries. Each object belongs to one stream task.
 */
@NullMarked
package org.vnstream.processor.merging;

import org.jspecify.annotations.NullMarked;
