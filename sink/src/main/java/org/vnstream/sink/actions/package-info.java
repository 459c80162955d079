/**
 * What a person on shift can do. Each action checks its order, acts, and is written in the logbook.
 */
@NullMarked
package org.vnstream.sink.actions;

import org.jspecify.annotations.NullMarked;
