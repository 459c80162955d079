/**
 * Event files and acceptance tables: opening them, telling their format from their content, and the tables that people save. A source or writer is used from one thread.
 */
@NullMarked
package org.vnstream.formats.files;

import org.jspecify.annotations.NullMarked;
