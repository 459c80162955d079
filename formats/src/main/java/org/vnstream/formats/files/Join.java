package org.vnstream.formats.files;

import java.util.function.LongUnaryOperator;
import org.vnstream.formats.binary.Tree;

/**
 * A friend, and the way from an entry of the tree that it joins to one of its own.
 *
 * @param entryOf gives -1 where the friend has none. It may throw a {@link FileFault}
 * @param entries those of the tree that the friend reaches, which in a damaged file may be too few
 */
record Join(Tree friend, LongUnaryOperator entryOf, long entries) {}
