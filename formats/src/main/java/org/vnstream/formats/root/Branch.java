package org.vnstream.formats.root;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A branch as its tree's record describes it.
 *
 * @param element what it holds of an object, if it is a TBranchElement
 * @param file another file that holds its baskets, or empty
 */
record Branch(
        String name,
        List<Branch> branches,
        List<LeafRecord> leaves,
        BasketIndex baskets,
        String file,
        @Nullable Element element) {

    /** A TLeaf of the class {@code type}, with {@code length} values for each count of its counter. */
    record LeafRecord(
            String type,
            String name,
            String title,
            int length,
            boolean unsigned,
            @Nullable LeafRecord counter) {}

    /**
     * The part of a class that a branch holds.
     *
     * @param member its place among the members, or negative for the whole object
     * @param kind ROOT's fType: 3 and 4 count a collection, and 31 and 41 are members of its objects
     * @param code ROOT's number for the member's type
     */
    record Element(String owner, int version, int member, int kind, int code) {}

    Branch with(Element part) {
        return new Branch(name, branches, leaves, baskets, file, part);
    }
}
