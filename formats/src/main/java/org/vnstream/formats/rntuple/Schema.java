package org.vnstream.formats.rntuple;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/** The fields of an RNTuple, which form a tree, and the columns that hold their numbers. */
final class Schema {
    static final int PLAIN = 0;
    static final int COLLECTION = 1;
    static final int RECORD = 2;

    private static final int REPEATED = 1;
    private static final int DEFERRED = 1;
    private static final int RANGED = 2;

    private final List<Node> fields = new ArrayList<>();
    private final List<Stored> columns = new ArrayList<>();
    private final List<Node> top = new ArrayList<>();
    private final Set<Stored> projected = new HashSet<>();

    /**
     * A field.
     *
     * @param length that of an array of fixed size, or -1
     * @param columns those of all its representations, of which each cluster uses one
     */
    record Node(String name, String type, int role, long length, List<Node> children, List<Stored> columns) {
        /** The column at one place in each representation. A string has two, and other fields one at most. */
        List<Stored> column(int place) {
            Map<Integer, Integer> seen = new HashMap<>();
            List<Stored> found = new ArrayList<>();
            for (Stored column : columns) {
                if (seen.merge(column.representation, 1, Integer::sum) == place + 1) {
                    found.add(column);
                }
            }
            return found;
        }
    }

    /**
     * A column.
     *
     * @param coding null for one that holds no numbers, or is of a later version
     * @param deferred whether it was added while the file was written, so that its first elements are zeros without a page
     */
    record Stored(int id, @Nullable Coding coding, int representation, boolean deferred) {}

    /** Takes the header's description, or the footer's of what was added to it. */
    void add(Frame description) {
        List<Integer> parents = new ArrayList<>();
        int first = fields.size();
        description.records().forEach(record -> parents.add(addField(record)));
        for (int id = first; id < fields.size(); id++) {
            int parent = parents.get(id - first);
            (parent == id ? top : at(fields, parent).children).add(fields.get(id));
        }
        description.records().forEach(this::addColumn);
        for (Frame alias : description.records()) {
            Stored source = at(columns, alias.int32());
            at(fields, alias.int32()).columns.add(source);
            projected.add(source);
        }
    }

    /** Returns the number of its parent. */
    private int addField(Frame in) {
        in.int64(); // versions
        int parent = in.int32();
        int role = in.uint16();
        int flags = in.uint16();
        String name = in.string();
        String type = in.string();
        in.string(); // alias
        in.string(); // description
        fields.add(new Node(
                name, type, role, (flags & REPEATED) == 0 ? -1 : in.int64(), new ArrayList<>(), new ArrayList<>()));
        return parent;
    }

    private void addColumn(Frame in) {
        int type = in.uint16();
        int bits = in.uint16();
        Node field = at(fields, in.int32());
        int flags = in.uint16();
        int representation = in.uint16();
        boolean deferred = (flags & DEFERRED) != 0 && in.int64() != 0;
        double low = (flags & RANGED) == 0 ? Double.NaN : Double.longBitsToDouble(in.int64());
        double high = (flags & RANGED) == 0 ? Double.NaN : Double.longBitsToDouble(in.int64());
        Stored column = new Stored(columns.size(), Coding.of(type, bits, low, high), representation, deferred);
        columns.add(column);
        field.columns.add(column);
    }

    private static <T> T at(List<T> items, int id) {
        if (id < 0 || id >= items.size()) {
            throw new FileFault("it names a field or column that it does not have");
        }
        return items.get(id);
    }

    List<Node> top() {
        return top;
    }

    /** Whether another field shows the same numbers under a name of its own. */
    boolean isProjected(Node field) {
        return field.columns.stream().anyMatch(projected::contains);
    }
}
