/**
 * Which stretches of a run can be trusted, from the checks and from what people have said.
 */
@NullMarked
package org.vnstream.monitor.quality;

import org.jspecify.annotations.NullMarked;
