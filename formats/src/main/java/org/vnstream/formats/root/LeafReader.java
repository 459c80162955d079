package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The numbers of one leaf, an entry at a time. Entries are cheapest in ascending order. */
public final class LeafReader {
    private static final int VECTOR_HEADER = 10;
    private static final int MAX_COUNTERS = 4;

    private final Leaf leaf;
    private final Leaf.Place place;
    private final Encoding encoding;
    private final int depth;
    private final boolean single;
    private final Map<Leaf, LeafReader> counters = new HashMap<>();

    // The basket in hand.
    private ByteBuffer data = ByteBuffer.allocate(0);
    private long first;
    private long end;
    private int @Nullable [] starts;
    private int stride;

    // The entry in hand.
    private int at;
    private int count;

    LeafReader(Leaf leaf, int depth) {
        if (depth > MAX_COUNTERS) {
            throw new RootException("its counter is counted by itself");
        }
        this.leaf = leaf;
        this.depth = depth;
        place = leaf.place();
        encoding = place.encoding();
        single = place.siblings().size() == 1 && !leaf.varies();
    }

    /** Moves to an entry and returns the count of its numbers, which the basket is then known to hold. */
    public int seek(long entry) {
        if (entry < first || entry >= end) {
            load(entry);
        }
        int index = (int) (entry - first);
        if (single && starts == null) {
            at = index * stride;
            count = place.length();
        } else if (starts == null) {
            locate(entry, index * stride, (index + 1) * stride);
        } else {
            locate(entry, starts[index], starts[index + 1]);
        }
        return count;
    }

    /** Copies the numbers of the entry. */
    public void copy(double[] into, int offset) {
        encoding.decode(data, at, count, into, offset);
    }

    /** Whether the numbers are of an integer type. */
    public boolean isWhole() {
        return encoding.isWhole();
    }

    /** The entry's first number, with all 64 bits, if the leaf {@link #isWhole} and the entry has one. */
    public long whole() {
        return encoding.whole(data, at);
    }

    private void load(long entry) {
        end = first;
        BasketIndex index = place.branch().baskets();
        int number = index.find(entry);
        long from = index.firstEntries().get(number);
        Basket basket = index.load(number, place.branch().name(), place.storage());
        if (from < 0 || entry < from || entry - from >= basket.entries()) {
            throw new RootException("the branch has no basket for this entry");
        }
        data = basket.data();
        starts = basket.starts();
        if (starts == null && place.siblings().stream().anyMatch(Leaf::varies)) {
            starts = countedStarts(from, basket.entries());
        } else if (starts == null) {
            long size = 0;
            for (Leaf sibling : place.siblings()) {
                size += bytes(sibling, from);
            }
            requireFit(size <= data.limit() && size * basket.entries() == data.limit());
            stride = (int) size;
        }
        first = from;
        end = from + basket.entries();
    }

    /** The offsets that a basket lacks follow from the counters. */
    private int[] countedStarts(long from, int entries) {
        int[] counted = new int[Math.min(entries, 1024) + 1];
        long size = 0;
        for (int i = 0; i < entries; i++) {
            for (Leaf sibling : place.siblings()) {
                size += bytes(sibling, from + i);
                requireFit(size <= data.limit());
            }
            counted = i + 1 < counted.length ? counted : Arrays.copyOf(counted, 2 * counted.length);
            counted[i + 1] = (int) size;
        }
        requireFit(size == data.limit());
        return counted;
    }

    private long bytes(Leaf sibling, long entry) {
        long size = (long) sibling.place().length() * sibling.place().encoding().size();
        if (!sibling.varies()) {
            return size;
        }
        Leaf counter = sibling.counter();
        if (counter == null || sibling.place().prefix() != Leaf.Prefix.NONE) {
            throw new RootException("a basket lacks the offsets of its entries");
        }
        LeafReader reader = counters.computeIfAbsent(counter, unused -> new LeafReader(counter, depth + 1));
        requireFit(reader.seek(entry) == 1 && reader.isWhole());
        long times = reader.whole();
        requireFit(times >= 0 && times <= data.limit() && (times == 0 || size <= data.limit()));
        return times * size;
    }

    private void locate(long entry, int from, int to) {
        long start = from;
        long size = (long) to - from;
        if (place.siblings().size() > 1) {
            for (Leaf sibling : place.siblings()) {
                requireFit(start <= to);
                size = sibling.type().equals("string") ? stringBytes((int) start, to) : bytes(sibling, entry);
                if (sibling.equals(leaf)) {
                    break;
                }
                start += size;
            }
        } else if (place.prefix() != Leaf.Prefix.NONE) {
            int header = place.prefix() == Leaf.Prefix.VECTOR ? VECTOR_HEADER : 1;
            start += header;
            size -= header;
            requireFit(size >= 0 && (header == 1 || (long) data.getInt(from + 6) * encoding.size() == size));
        }
        long unit = (long) place.length() * encoding.size();
        requireFit(start + size <= to && (leaf.varies() ? size % unit == 0 : size == unit));
        at = (int) start;
        count = (int) size / encoding.size();
    }

    private long stringBytes(int from, int to) {
        requireFit(from < to);
        int length = data.get(from) & 0xff;
        requireFit(length < 255 || from + 5 <= to);
        return length < 255 ? 1L + length : 5 + Integer.toUnsignedLong(data.getInt(from + 1));
    }

    private static void requireFit(boolean fits) {
        if (!fits) {
            throw new RootException("the bytes of the entry do not fit its type and count");
        }
    }
}
