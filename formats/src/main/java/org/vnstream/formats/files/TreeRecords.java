package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.columns.Texts;
import org.vnstream.formats.columns.Unit;
import org.vnstream.formats.columns.Values;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The entries of a tree and its friends. */
final class TreeRecords implements Records {
    private final String name;
    private final Tree.Kind kind;
    private final List<Join> joins;
    private final long entries;
    private final long ordinal;
    private final @Nullable String damage;
    private final List<Source> sources = new ArrayList<>();
    private final List<Field> fields;

    /** The entry in hand, and then that of each friend, which is -1 if it has none. */
    private final long[] at;

    /** A column, and the place of its tree in {@link #at}. */
    private static final class Source {
        final Leaf leaf;
        final int tree;
        final boolean text;

        @Nullable
        LeafReader reader;

        Source(Leaf leaf, int tree) {
            this.leaf = leaf;
            this.tree = tree;
            text = leaf.field().type().equals(Field.TEXT);
        }

        LeafReader reader() {
            if (reader == null) {
                reader = leaf.readers().get();
            }
            return reader;
        }
    }

    /** A tree alone, in a file that is whole. */
    TreeRecords(String file, Tree tree) {
        this(file, tree, List.of(), 0, null);
    }

    /**
     * A friend's branch whose name is taken gets the friend's before it.
     *
     * @param ordinal the tree's place among those that are read
     * @param damage what to fail with after the last entry
     */
    TreeRecords(String file, Tree tree, List<Join> joins, long ordinal, @Nullable String damage) {
        name = nameOf(file, tree);
        kind = tree.kind();
        this.joins = joins;
        this.ordinal = ordinal;
        this.damage = damage;
        Map<String, Field> found = new LinkedHashMap<>();
        add(tree, 0, found);
        for (int k = 0; k < joins.size(); k++) {
            add(joins.get(k).friend(), k + 1, found);
        }
        entries = joins.stream().mapToLong(Join::entries).min().orElse(tree.entries());
        fields = List.copyOf(found.values());
        at = new long[joins.size() + 1];
        at[0] = -1;
    }

    /** What messages call a tree. */
    static String nameOf(String file, Tree tree) {
        return tree.path().isEmpty() ? file : file + ", " + tree.kind().tree + " " + tree.path();
    }

    /** Takes a step, and gives its fault the name of the file. */
    static <T> T named(String file, Supplier<T> step) {
        try {
            return step.get();
        } catch (FileFault e) {
            throw new VnstreamException(file + ": " + e.getMessage(), e);
        }
    }

    private void add(Tree tree, int place, Map<String, Field> found) {
        for (Leaf leaf : tree.leaves()) {
            Field field = leaf.field();
            // Dates are read as milliseconds.
            field = field.type().equals(Field.TEXT) && field.isLikely(Column.TIME) ? field.in(Unit.MILLISECOND) : field;
            if (found.containsKey(field.name())) {
                field = field.called(tree.name() + "." + field.name()).meaningless();
            }
            if (found.putIfAbsent(field.name(), field) == null) {
                sources.add(new Source(leaf, place));
            }
        }
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public boolean next() {
        for (at[0]++; at[0] < entries; at[0]++) {
            if (join()) {
                return true;
            }
        }
        at[0] = entries;
        if (damage != null) {
            String cause = damage + ". Whatever was written from here on is lost";
            int first = IntStream.range(0, sources.size())
                    .filter(i -> sources.get(i).reader != null)
                    .findFirst()
                    .orElse(-1);
            throw first < 0 ? fault(entries, cause) : fault(first, new FileFault(cause));
        }
        return false;
    }

    /** Finds the friends' entries, and returns whether this one is kept. */
    private boolean join() {
        for (int k = 0; k < joins.size(); k++) {
            try {
                at[k + 1] = joins.get(k).entryOf().applyAsLong(at[0]);
            } catch (FileFault e) {
                throw fault("friend " + joins.get(k).friend().path(), e);
            }
            if (at[k + 1] == Join.LEFT_OUT) {
                return false;
            }
        }
        return true;
    }

    long entries() {
        return entries;
    }

    /** The share of the entries that have been read. */
    double progress() {
        return entries == 0 ? 1 : (double) Math.max(0, at[0]) / (double) entries;
    }

    @Override
    public void read(int field, Reading reading, Values into) {
        Source source = sources.get(field);
        try {
            if (source.text) {
                into.add(number(text(field), reading));
            } else if (at[source.tree] >= 0) {
                source.reader().read(at[source.tree], into);
            } else {
                // What a friend lacks is NaN, and a list of it is empty.
                long count = fields.get(field).dimensions().stream()
                        .mapToLong(size -> Math.max(0, size))
                        .reduce(1, (a, b) -> a * b);
                LeafReader.addMissing(into, count);
            }
        } catch (FileFault e) {
            throw fault(field, e);
        }
    }

    private static double number(String text, Reading reading) {
        try {
            return Texts.number(text, reading);
        } catch (IllegalArgumentException e) {
            throw new FileFault(
                    Reasons.quote(text) + " is not " + (reading == Reading.TIME ? "a time in ISO 8601" : "a number"),
                    e);
        }
    }

    @Override
    public long whole(int field) {
        Source source = sources.get(field);
        try {
            if (at[source.tree] < 0) {
                throw new FileFault("the friend has no such entry");
            }
            return source.text ? Long.parseLong(text(field)) : source.reader().whole(at[source.tree]);
        } catch (NumberFormatException e) {
            throw fault(field, new FileFault(Reasons.quote(text(field)) + " is not a whole number", e));
        } catch (FileFault e) {
            throw fault(field, e);
        }
    }

    @Override
    public String text(int field) {
        Source source = sources.get(field);
        try {
            return at[source.tree] < 0 ? "" : source.reader().text(at[source.tree]);
        } catch (FileFault e) {
            throw fault(field, e);
        }
    }

    @Override
    public boolean isBlank(int field) {
        Source source = sources.get(field);
        try {
            return at[source.tree] < 0 || source.reader().isBlank(at[source.tree]);
        } catch (FileFault e) {
            throw fault(field, e);
        }
    }

    @Override
    public long number(boolean whole) {
        return whole ? at[0] : ordinal;
    }

    @Override
    public long place() {
        return at[0];
    }

    private VnstreamException fault(int field, FileFault cause) {
        return fault(kind.leaf + " " + fields.get(field).name(), cause);
    }

    private VnstreamException fault(String part, FileFault cause) {
        return new VnstreamException(
                name + ", " + part + ", " + kind.entry + " " + at[0] + ": " + cause.getMessage(), cause);
    }

    @Override
    public VnstreamException fault(long place, String cause) {
        return new VnstreamException(name + ", " + kind.entry + " " + place + ": " + cause);
    }

    @Override
    public String name() {
        return name;
    }
}
