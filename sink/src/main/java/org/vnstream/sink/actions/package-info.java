/**
 * What a person on shift can do. Each action checks its request, acts, and is written in the logbook.
 */
@NullMarked
package org.vnstream.sink.actions;

import org.jspecify.annotations.NullMarked;
