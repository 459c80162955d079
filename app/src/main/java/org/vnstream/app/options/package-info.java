/**
 * Groups of command-line options, each of which turns into the settings of one part. For one thread.
 */
@NullMarked
package org.vnstream.app.options;

import org.jspecify.annotations.NullMarked;
