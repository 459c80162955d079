/** Tables as people save them: the header, the units, the rows and their cells. A table is used from one thread. */
@NullMarked
package org.vnstream.formats.files.table;

import org.jspecify.annotations.NullMarked;
