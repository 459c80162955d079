/** The columns of a Parquet file. The pages are found and checked here, one at a time, and parquet-java decodes them. */
@NullMarked
package org.vnstream.formats.parquet;

import org.jspecify.annotations.NullMarked;
