/** The numbers in the TTrees of a ROOT file, read basket by basket. A file and its readers are used from one thread. */
@NullMarked
package org.vnstream.formats.root;

import org.jspecify.annotations.NullMarked;
