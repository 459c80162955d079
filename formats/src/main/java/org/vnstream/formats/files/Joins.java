package org.vnstream.formats.files;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** Finds how a friend joins a tree: by its own index, by a column of the tree that points into it, or entry by entry. */
final class Joins {
    /** In ALICE's tables the column fIndexCollisions holds entries of the tree O2collision, and so on. */
    private static final Pattern POINTER = Pattern.compile("fIndex(\\w+)s");

    /**
     * ALICE's tables that have an entry for each of O2collision. They are told by name, since equal counts of entries
     * may be chance.
     */
    private static final Pattern OF_COLLISIONS =
            Pattern.compile("O2((cent|mult|evsel|qvec)(?!.*mc)|collisionextra|mccollisionlabel).*");

    private final String name;
    private final Tree tree;
    private final Function<Predicate<String>, Optional<Tree>> beside;
    private final boolean damaged;
    private final Notes notes;

    /**
     * For the friends of one tree, which messages call {@code name}.
     *
     * @param beside finds a tree in its folder by a test of the name
     * @param damaged whether the file may have lost the last entries of any tree
     */
    Joins(String name, Tree tree, Function<Predicate<String>, Optional<Tree>> beside, boolean damaged, Notes notes) {
        this.name = name;
        this.tree = tree;
        this.beside = beside;
        this.damaged = damaged;
        this.notes = notes;
    }

    Join of(Tree friend) {
        if (!friend.index().isEmpty()) {
            return byIndex(friend);
        }
        for (Leaf leaf : tree.leaves()) {
            Matcher pointer = POINTER.matcher(leaf.field().name());
            if (pointer.matches() && leaf.field().isSingle() && pointsInto(pointer.group(1), friend)) {
                return byPointer(leaf, friend);
            }
        }
        return byEntry(friend);
    }

    /** Whether the friend is the table that is pointed into or, for collisions, one that goes on from that. */
    private boolean pointsInto(String table, Tree friend) {
        Predicate<String> isTarget =
                Pattern.compile("(?i)O2" + table + "(_\\d+)?").asMatchPredicate();
        if (isTarget.test(friend.name())) {
            return true;
        }
        boolean mayGoOn = table.equals("Collision")
                && OF_COLLISIONS.matcher(friend.name()).matches();
        return mayGoOn
                && beside.apply(isTarget)
                        .filter(target -> target.entries() == friend.entries())
                        .isPresent();
    }

    private Join byPointer(Leaf pointer, Tree friend) {
        notes.say("joined " + friend.name() + " by " + pointer.field().name());
        LeafReader reader = pointer.readers().get();
        return new Join(
                friend,
                entry -> {
                    long found = reader.whole(entry);
                    if (found >= friend.entries()) {
                        throw new FileFault(pointer.field().name() + " is " + found + ", and it has only "
                                + friend.entries() + " entries");
                    }
                    return Math.max(-1, found);
                },
                tree.entries());
    }

    private Join byIndex(Tree friend) {
        String keys = String.join(" and ", friend.index());
        if (!friend.index().stream()
                .allMatch(key ->
                        friend.single(key).isPresent() && tree.single(key).isPresent())) {
            String unfollowed = friend.name() + " has an index on " + keys
                    + ", and only one on plain branches that both trees have is followed";
            if (friend.entries() != tree.entries()) {
                throw new VnstreamException(name + ": " + unfollowed + ", as from BuildIndex(\"run\", \"event\")");
            }
            notes.say(unfollowed + ". It is joined entry by entry, which is right only if they are in the same order");
            return byEntry(friend);
        }
        notes.say("joined " + friend.name() + " by its index on " + keys);
        EntryIndex index = new EntryIndex(tree, friend);
        LongUnaryOperator checked = sameEntry(friend);
        // Lists of the friend would go with those of the tree, and nothing can stand in for them.
        boolean lists = friend.leaves().stream()
                .anyMatch(leaf -> leaf.field().dimensions().contains(Field.VARIABLE));
        return new Join(
                friend,
                entry -> {
                    long found = index.find(entry);
                    if (found == entry) {
                        return checked.applyAsLong(entry); // other entries may have its values too
                    }
                    if (found < 0 && damaged) {
                        throw new FileFault(
                                "it has no entry with this " + keys + ", which the damage to the file may have taken");
                    }
                    if (found < 0) {
                        notes.count("entries whose " + keys + " the friend " + friend.name() + " lacks, "
                                + (lists ? "left out" : "kept without its values"));
                    }
                    return found < 0 && lists ? Join.LEFT_OUT : found;
                },
                tree.entries());
    }

    private Join byEntry(Tree friend) {
        if (friend.entries() != tree.entries() && !damaged) {
            throw new VnstreamException(name + " has " + tree.entries() + " entries and its friend " + friend.path()
                    + " has " + friend.entries() + ". A friend must have the same entries, or an index");
        }
        return new Join(friend, sameEntry(friend), Math.min(tree.entries(), friend.entries()));
    }

    /** Gives an entry back, and counts it if the two number their runs or events differently there. */
    private LongUnaryOperator sameEntry(Tree friend) {
        List<LongPredicate> differences = Stream.of(Column.RUN, Column.EVENT)
                .flatMap(column -> differs(column, friend).stream())
                .toList();
        return entry -> {
            for (LongPredicate differs : differences) {
                if (differs.test(entry)) {
                    notes.count(
                            "entries that were joined to one of " + friend.name()
                                    + " with another run or event number, and may have"
                                    + " the values of another event. An index on both numbers, as from BuildIndex, is followed");
                    break;
                }
            }
            return entry;
        };
    }

    /** Tells the entries in which the two have other numbers for a column, if both have it. */
    private Optional<LongPredicate> differs(Column column, Tree friend) {
        Values both = new Values();
        return likeliest(tree, column)
                .flatMap(ours -> likeliest(friend, column).map(theirs -> entry -> {
                    both.clear();
                    ours.read(entry, both);
                    theirs.read(entry, both);
                    return Math.abs(both.array()[0] - both.array()[1]) > 0;
                }));
    }

    private static Optional<LeafReader> likeliest(Tree of, Column column) {
        return of.leaves().stream()
                .filter(leaf -> leaf.field().isSingle()
                        && leaf.field().isLikely(column)
                        && !leaf.field().type().equals(Field.TEXT))
                .filter(leaf ->
                        of.leaves().stream().noneMatch(other -> other.field().isMemberOf(leaf.field())))
                .min(Comparator.comparingInt(
                        leaf -> Objects.requireNonNull(leaf.field().guess()).doubt()))
                .map(leaf -> leaf.readers().get());
    }
}
