/** What TTrees, RNTuples and Parquet files share: columns that are read a piece at a time, from one thread. */
@NullMarked
package org.vnstream.formats.binary;

import org.jspecify.annotations.NullMarked;
