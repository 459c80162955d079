/** From the maps of recent windows to the change of conditions that makes up for a fault. */
@NullMarked
package org.vnstream.monitor.correction;

import org.jspecify.annotations.NullMarked;
