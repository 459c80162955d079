/**
 * One reader for each event generator's format, for {@code EventFiles} alone. A reader is used from one thread.
 */
@NullMarked
package org.vnstream.formats.files.generator;

import org.jspecify.annotations.NullMarked;
