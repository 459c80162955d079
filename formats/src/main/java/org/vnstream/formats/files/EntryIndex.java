package org.vnstream.formats.files;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.PageBudget;
import org.vnstream.formats.binary.Tree;

/** Finds the entry of a friend that has the same values, in the branches of its index, as an entry of a tree. */
final class EntryIndex {
    /** The slots of the table for each entry, so that at least half are empty. */
    private static final int SLOTS = 2;

    private final Tree friend;
    private final List<LeafReader> wanted;
    private final List<LeafReader> own;
    private final int width;
    private final long[] key;

    /** The friend's values, entry after entry. They are read when the table is first needed. */
    private long[] keys = {};

    /** A hash table, in which 0 is empty and n is entry n − 1. That is negated if other entries have the same values. */
    private int[] table = {};

    /** The tree and the friend must both have the branches of the friend's index. */
    EntryIndex(Tree tree, Tree friend) {
        this.friend = friend;
        wanted = readers(tree);
        own = readers(friend);
        width = wanted.size();
        key = new long[width];
    }

    private List<LeafReader> readers(Tree of) {
        return friend.index().stream()
                .map(name -> of.single(name).orElseThrow().readers().get())
                .toList();
    }

    /**
     * The friend's entry for an entry of the tree, or -1 if it has none. A friend that is in the tree's order needs no
     * table.
     */
    long find(long entry) {
        if (entry < friend.entries()
                && IntStream.range(0, width)
                        .allMatch(k -> wanted.get(k).whole(entry) == own.get(k).whole(entry))) {
            return entry;
        }
        if (table.length == 0) {
            build();
        }
        int found = table[slotOf(wanted, entry)];
        if (found < 0) {
            throw new FileFault("several of its entries have " + String.join(", ", friend.index()) + " = "
                    + Arrays.stream(key).mapToObj(Long::toString).collect(Collectors.joining(", "))
                    + ", so its index does not tell which is meant");
        }
        return found - 1L;
    }

    private void build() {
        long entries = Math.min(friend.entries(), Integer.MAX_VALUE);
        PageBudget.forRecord(entries * (Long.BYTES * width + Integer.BYTES * SLOTS));
        keys = new long[(int) entries * width];
        table = new int[(int) entries * SLOTS + 1];
        for (int entry = 0; entry < entries; entry++) {
            int slot = slotOf(own, entry);
            System.arraycopy(key, 0, keys, entry * width, width);
            table[slot] = table[slot] == 0 ? entry + 1 : -(entry + 1);
        }
    }

    /** Reads the key of an entry, and returns the slot that has it or is free for it. */
    private int slotOf(List<LeafReader> readers, long entry) {
        long hash = 0;
        for (int k = 0; k < width; k++) {
            key[k] = readers.get(k).whole(entry);
            hash = (hash ^ (hash >>> 29) ^ key[k]) * 0x9e3779b97f4a7c15L;
        }
        int slot = (int) (((hash >>> 32) * table.length) >>> 32);
        while (table[slot] != 0) {
            int from = (Math.abs(table[slot]) - 1) * width;
            if (Arrays.equals(keys, from, from + width, key, 0, width)) {
                break;
            }
            slot = (slot + 1) % table.length;
        }
        return slot;
    }
}
