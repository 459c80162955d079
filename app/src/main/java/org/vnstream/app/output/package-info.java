/**
 * What the commands print: results on standard output, and progress on standard error.
 */
@NullMarked
package org.vnstream.app.output;

import org.jspecify.annotations.NullMarked;
