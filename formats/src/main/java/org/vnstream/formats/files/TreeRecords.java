package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.root.Leaf;
import org.vnstream.formats.root.LeafReader;
import org.vnstream.formats.root.RootException;
import org.vnstream.formats.root.Tree;
import org.vnstream.schemas.VnstreamException;

/** The entries of a ROOT tree and its friends. */
final class TreeRecords implements Records {
    private final String name;
    private final long entries;
    private final long ordinal;
    private final @Nullable String damage;
    private final List<Leaf> leaves = new ArrayList<>();
    private final List<Field> fields;
    private final @Nullable LeafReader[] readers;
    private final double[] single = new double[1];
    private long entry = -1;

    /**
     * A friend's branch whose name is taken gets the friend's before it.
     *
     * @param ordinal the tree's place among those that are read
     * @param damage what to fail with after the last entry
     */
    TreeRecords(String file, Tree tree, List<Tree> friends, long ordinal, @Nullable String damage) {
        name = file + ", tree " + tree.path();
        this.ordinal = ordinal;
        this.damage = damage;
        Map<String, Field> found = new LinkedHashMap<>();
        long common = tree.entries();
        add(tree, found);
        for (Tree friend : friends) {
            if (friend.entries() != tree.entries() && damage == null) {
                throw new VnstreamException(name + " has " + tree.entries() + " entries and its friend " + friend.path()
                        + " has " + friend.entries() + ". A friend must have the same entries");
            }
            common = Math.min(common, friend.entries());
            add(friend, found);
        }
        entries = common;
        fields = List.copyOf(found.values());
        readers = new LeafReader[leaves.size()];
    }

    private void add(Tree tree, Map<String, Field> found) {
        for (Leaf leaf : tree.leaves()) {
            Field field = Field.named(leaf.name()).holding(leaf.type(), leaf.dimensions(), leaf.isReadable());
            if (found.containsKey(field.name())) {
                field = field.called(TreeEvents.ownName(tree.path()) + "." + leaf.name())
                        .meaningless();
            }
            if (found.putIfAbsent(field.name(), field) == null) {
                leaves.add(leaf);
            }
        }
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public boolean next() {
        entry = Math.min(entry + 1, entries);
        if (entry == entries && damage != null) {
            int first = IntStream.range(0, readers.length)
                    .filter(i -> readers[i] != null)
                    .findFirst()
                    .orElse(-1);
            String cause = damage + ". Whatever was written from here on is lost";
            throw first < 0 ? fault(entry, cause) : fault(first, new RootException(cause));
        }
        return entry < entries;
    }

    long entries() {
        return entries;
    }

    /** The share of the entries that have been read. */
    double progress() {
        return entries == 0 ? 1 : (double) Math.max(0, entry) / (double) entries;
    }

    private LeafReader reader(int field) {
        LeafReader reader = readers[field];
        if (reader == null) {
            reader = leaves.get(field).reader();
            readers[field] = reader;
        }
        return reader;
    }

    @Override
    public void read(int field, Reading reading, Values into) {
        try {
            LeafReader reader = reader(field);
            int count = reader.seek(entry);
            if (count > MAX_VALUES - into.size()) {
                throw new RootException("the event has more than the limit of " + MAX_VALUES + " numbers in a branch");
            }
            int at = into.grow(count);
            reader.copy(into.array(), at);
        } catch (RootException e) {
            throw fault(field, e);
        }
    }

    @Override
    public long whole(int field) {
        try {
            LeafReader reader = reader(field);
            reader.seek(entry);
            if (reader.isWhole()) {
                return reader.whole();
            }
            reader.copy(single, 0);
            if (single[0] != Math.rint(single[0]) || Math.abs(single[0]) >= 0x1p53) {
                throw new RootException(single[0] + " is not a whole number");
            }
            return (long) single[0];
        } catch (RootException e) {
            throw fault(field, e);
        }
    }

    @Override
    public String text(int field) {
        return Long.toString(whole(field));
    }

    @Override
    public long number(boolean whole) {
        return whole ? entry : ordinal;
    }

    @Override
    public long place() {
        return entry;
    }

    private VnstreamException fault(int field, RootException cause) {
        return new VnstreamException(
                name + ", branch " + fields.get(field).name() + ", entry " + entry + ": " + cause.getMessage(), cause);
    }

    @Override
    public VnstreamException fault(long place, String cause) {
        return new VnstreamException(name + ", entry " + place + ": " + cause);
    }

    @Override
    public String name() {
        return name;
    }
}
