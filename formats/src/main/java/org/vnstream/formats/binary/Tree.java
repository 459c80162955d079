package org.vnstream.formats.binary;

import java.util.List;
import java.util.Optional;

/**
 * A TTree, an RNTuple or the table of a Parquet file, with its columns at any depth.
 *
 * @param index the expressions by whose values its entries are looked up as a friend's, if it has any
 */
public record Tree(Kind kind, String path, long entries, List<Leaf> leaves, List<String> index) {
    /** A format, with the words that it has for a tree, a column and an entry. */
    public enum Kind {
        TTREE("tree", "branch", "entry"),
        RNTUPLE("RNTuple", "field", "entry"),
        PARQUET("table", "column", "row");

        public final String tree;
        public final String leaf;
        public final String entry;

        Kind(String tree, String leaf, String entry) {
            this.tree = tree;
            this.leaf = leaf;
            this.entry = entry;
        }
    }

    /** The path without its folders. */
    public String name() {
        return nameOf(path);
    }

    public static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** The column of that name, if it has one number in each entry. */
    public Optional<Leaf> single(String name) {
        return leaves.stream()
                .filter(leaf -> leaf.field().name().equals(name) && leaf.field().isSingle())
                .findFirst();
    }
}
