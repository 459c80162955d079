/** The one path from the named columns of a table, a tree or a generator to events. A source is used from one thread. */
@NullMarked
package org.vnstream.formats.columns;

import org.jspecify.annotations.NullMarked;
