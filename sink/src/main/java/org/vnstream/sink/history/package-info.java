/**
 * Runs, windows and alerts in SQLite. Everything here is safe to use from several threads.
 */
@NullMarked
package org.vnstream.sink.history;

import org.jspecify.annotations.NullMarked;
