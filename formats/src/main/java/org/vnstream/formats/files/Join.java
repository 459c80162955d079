package org.vnstream.formats.files;

import java.util.function.LongUnaryOperator;
import org.vnstream.formats.binary.Tree;

/**
 * A friend, and the way from an entry of the tree that it joins to one of its own.
 *
 * @param entryOf gives -1 where the friend has none. It may throw a {@link FileFault}
 * @param entries those of the tree that the friend reaches, which in a damaged file may be too few
 */
record Join(Tree friend, LongUnaryOperator entryOf, long entries) {
    /** In place of an entry: the friend has none, and that of the tree is to be passed over. */
    static final long LEFT_OUT = -2;
}
