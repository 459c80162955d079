/**
 * The commands. Each parses, calls and prints, on the main thread.
 */
@NullMarked
package org.vnstream.app.commands;

import org.jspecify.annotations.NullMarked;
