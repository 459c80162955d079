/**
 * The entry point of the command line.
 */
@NullMarked
package org.vnstream.app;

import org.jspecify.annotations.NullMarked;
