package org.vnstream.formats.root;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.columns.Field;

/** A leaf of a TTree, and where its numbers are. */
final class BranchLeaf {

    private final String name;
    private final String type;
    private final List<Integer> dimensions;
    private final @Nullable Place place;
    private @Nullable BranchLeaf counter;

    /** What stands before the numbers of an entry. */
    enum Prefix {
        NONE,
        /** A byte that says whether a pointer is set. */
        POINTER,
        /** The length, version and size of a vector. */
        VECTOR
    }

    /**
     * Where the numbers are.
     *
     * @param length the numbers in an entry, or for each count if a dimension varies
     * @param siblings all the leaves of the branch, which share its entries in this order
     */
    record Place(
            Storage storage, Branch branch, Encoding encoding, Prefix prefix, int length, List<BranchLeaf> siblings) {}

    BranchLeaf(String name, String type, List<Integer> dimensions, @Nullable Place place) {
        this.name = name;
        this.type = type;
        this.dimensions = List.copyOf(dimensions);
        this.place = place;
    }

    /** The type of one number, or of whatever else it holds. */
    String type() {
        return type;
    }

    /** The columns that it gives. */
    List<Leaf> columns() {
        if (place == null) {
            return List.of(Leaf.unread(name, type));
        }
        return type.equals(LorentzVectors.TYPE)
                ? LorentzVectors.components(name, this)
                : List.of(Leaf.of(name, type, dimensions, () -> new BranchReader(this, 0)));
    }

    Place place() {
        if (place == null) {
            throw new FileFault(name + " holds " + type + ", which is not read");
        }
        return place;
    }

    boolean varies() {
        return !dimensions.isEmpty() && dimensions.get(0) == Field.VARIABLE;
    }

    @Nullable
    BranchLeaf counter() {
        return counter;
    }

    void countBy(@Nullable BranchLeaf leaf) {
        counter = leaf;
    }
}
