/**
 * Puts the roles together in one process, watches their health, and takes a run through them. A station is set up and closed by one thread.
 */
@NullMarked
package org.vnstream.app.station;

import org.jspecify.annotations.NullMarked;
