/**
 * What both stages of the topology need to know of a run. Each object belongs to one stream task.
 */
@NullMarked
package org.vnstream.processor.run;

import org.jspecify.annotations.NullMarked;
