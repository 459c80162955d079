package org.vnstream.formats.files;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** Finds how a friend joins a tree: by its own index, by a column of the tree that points into it, or entry by entry. */
final class Joins {
    /** In ALICE's tables the column fIndexCollisions holds entries of the tree O2collision, and so on. */
    private static final Pattern POINTER = Pattern.compile("fIndex(\\w+)s");

    /** Their tables that have an entry for each collision, even where there are as many tracks. */
    private static final Pattern OF_COLLISIONS = Pattern.compile("O2(cent|mult|evsel).*");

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
        boolean mayGoOn = table.endsWith("Collision")
                && !friend.name().matches("(?i).*(collision|bc)(_\\d+)?")
                && (friend.entries() != tree.entries()
                        || OF_COLLISIONS.matcher(friend.name()).matches());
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
        for (String key : friend.index()) {
            if (friend.single(key).isEmpty()) {
                throw new VnstreamException(
                        name + ": its friend " + friend.path() + " has an index on " + keys
                                + ", and only one on plain branches is followed. Build it on those, as with BuildIndex(\"run\", \"event\")");
            }
            if (tree.single(key).isEmpty()) {
                notes.say(friend.name() + " has an index on " + keys + ", but " + tree.name() + " has no " + key
                        + ", so they are joined entry by entry");
                return byEntry(friend);
            }
        }
        notes.say("joined " + friend.name() + " by its index on " + keys);
        EntryIndex index = new EntryIndex(tree, friend);
        return new Join(
                friend,
                entry -> {
                    long found = index.find(entry);
                    if (found < 0 && damaged) {
                        throw new FileFault(
                                "it has no entry with this " + keys + ", which the damage to the file may have taken");
                    }
                    if (found < 0) {
                        notes.count("entries whose " + keys + " the friend " + friend.name()
                                + " lacks, kept without its values");
                    }
                    return found;
                },
                tree.entries());
    }

    private Join byEntry(Tree friend) {
        if (friend.entries() != tree.entries() && !damaged) {
            throw new VnstreamException(name + " has " + tree.entries() + " entries and its friend " + friend.path()
                    + " has " + friend.entries() + ". A friend must have the same entries, or an index");
        }
        long common = Math.min(tree.entries(), friend.entries());
        for (Leaf own : tree.leaves()) {
            Leaf other = friend.single(own.field().name()).orElse(null);
            if (other != null && own.field().isSingle() && own.field().isLikely(Column.EVENT)) {
                return new Join(friend, compared(own, other, friend), common);
            }
        }
        return new Join(friend, entry -> entry, common);
    }

    /** Entry by entry, with a word if the two number their events differently. */
    private LongUnaryOperator compared(Leaf own, Leaf other, Tree friend) {
        LeafReader ours = own.readers().get();
        LeafReader theirs = other.readers().get();
        boolean texts =
                own.field().type().equals(Field.TEXT) || other.field().type().equals(Field.TEXT);
        return entry -> {
            if (texts ? !ours.text(entry).equals(theirs.text(entry)) : ours.whole(entry) != theirs.whole(entry)) {
                notes.count(
                        "entries that were joined to one of " + friend.name() + " with another "
                                + own.field().name()
                                + ", and may have the values of another event. An index on a friend, as from BuildIndex, is followed");
            }
            return entry;
        };
    }
}
