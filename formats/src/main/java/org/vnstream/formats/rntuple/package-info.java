/** The numbers in an RNTuple, read page by page, as ROOT's binary format specification of epoch 1 lays them out. */
@NullMarked
package org.vnstream.formats.rntuple;

import org.jspecify.annotations.NullMarked;
