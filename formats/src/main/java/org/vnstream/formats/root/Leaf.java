package org.vnstream.formats.root;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of a tree. */
public final class Leaf {
    /** The dimension whose length differs from entry to entry. */
    public static final int VARIABLE = -1;

    private final String name;
    private final String type;
    private final List<Integer> dimensions;
    private final @Nullable Place place;
    private @Nullable Leaf counter;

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
    record Place(Storage storage, Branch branch, Encoding encoding, Prefix prefix, int length, List<Leaf> siblings) {}

    Leaf(String name, String type, List<Integer> dimensions, @Nullable Place place) {
        this.name = name;
        this.type = type;
        this.dimensions = List.copyOf(dimensions);
        this.place = place;
    }

    /** The branch's name without dimensions, and in a leaf list the leaf's after a dot. */
    public String name() {
        return name;
    }

    /** The type of one number, or of whatever else it holds. */
    public String type() {
        return type;
    }

    /** Empty for one number an entry. Only the first can be {@link #VARIABLE}. */
    public List<Integer> dimensions() {
        return dimensions;
    }

    /** False for strings, objects that are not split, and lists of lists. */
    public boolean isReadable() {
        return place != null;
    }

    /** A reader of its own, which holds one basket at a time. */
    public LeafReader reader() {
        return new LeafReader(this, 0);
    }

    Place place() {
        if (place == null) {
            throw new RootException(name + " holds " + type + ", which is not read");
        }
        return place;
    }

    boolean varies() {
        return !dimensions.isEmpty() && dimensions.get(0) == VARIABLE;
    }

    @Nullable
    Leaf counter() {
        return counter;
    }

    void countBy(@Nullable Leaf leaf) {
        counter = leaf;
    }
}
