/**
 * Lines, fields and numbers read straight from bytes, for the file readers alone. Nothing here is safe to share between threads.
 */
@NullMarked
package org.vnstream.formats.files.text;

import org.jspecify.annotations.NullMarked;
