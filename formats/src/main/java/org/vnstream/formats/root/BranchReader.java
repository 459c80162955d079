package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Values;

/** The numbers of one leaf of a TTree. It holds one basket at a time. */
final class BranchReader extends LeafReader {
    private static final int VECTOR_HEADER = 10;
    private static final int MAX_COUNTERS = 4;

    private final BranchLeaf leaf;
    private final BranchLeaf.Place place;
    private final Encoding encoding;
    private final int depth;
    private final boolean single;
    private final Map<BranchLeaf, BranchReader> counters = new HashMap<>();

    // The basket in hand.
    private ByteBuffer data = ByteBuffer.allocate(0);
    private long first;
    private long end;
    private int @Nullable [] starts;
    private int stride;

    // The entry in hand.
    private int at;
    private int count;

    BranchReader(BranchLeaf leaf, int depth) {
        if (depth > MAX_COUNTERS) {
            throw new FileFault("its counter is counted by itself");
        }
        this.leaf = leaf;
        this.depth = depth;
        place = leaf.place();
        encoding = place.encoding();
        single = place.siblings().size() == 1 && !leaf.varies();
    }

    /** Moves to an entry and returns the count of its numbers, which the basket is then known to hold. */
    private int seek(long entry) {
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

    @Override
    public void read(long entry, Values into) {
        int to = grow(into, seek(entry));
        encoding.decode(data, at, count, into.array(), to);
    }

    @Override
    public long whole(long entry) {
        return encoding.isWhole() && seek(entry) == 1 ? encoding.whole(data, at) : super.whole(entry);
    }

    /** The bytes of an entry as they are. */
    Bytes raw(long entry) {
        int length = seek(entry) * encoding.size();
        return new Bytes(data.slice(at, length));
    }

    private void load(long entry) {
        end = first;
        BasketIndex index = place.branch().baskets();
        int number = index.find(entry);
        long from = index.firstEntries().get(number);
        Basket basket = index.load(number, place.branch().name(), place.storage());
        if (from < 0 || entry < from || entry - from >= basket.entries()) {
            throw new FileFault("the branch has no basket for this entry");
        }
        data = basket.data();
        starts = basket.starts();
        if (starts == null && place.siblings().stream().anyMatch(BranchLeaf::varies)) {
            starts = countedStarts(from, basket.entries());
        } else if (starts == null) {
            long size = 0;
            for (BranchLeaf sibling : place.siblings()) {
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
            for (BranchLeaf sibling : place.siblings()) {
                size += bytes(sibling, from + i);
                requireFit(size <= data.limit());
            }
            counted = i + 1 < counted.length ? counted : Arrays.copyOf(counted, 2 * counted.length);
            counted[i + 1] = (int) size;
        }
        requireFit(size == data.limit());
        return counted;
    }

    private long bytes(BranchLeaf sibling, long entry) {
        long size = (long) sibling.place().length() * sibling.place().encoding().size();
        if (!sibling.varies()) {
            return size;
        }
        BranchLeaf counter = sibling.counter();
        if (counter == null || sibling.place().prefix() != BranchLeaf.Prefix.NONE) {
            throw new FileFault("a basket lacks the offsets of its entries");
        }
        BranchReader reader = counters.computeIfAbsent(counter, unused -> new BranchReader(counter, depth + 1));
        long times = reader.whole(entry);
        requireFit(times >= 0 && times <= data.limit() && (times == 0 || size <= data.limit()));
        return times * size;
    }

    private void locate(long entry, int from, int to) {
        long start = from;
        long size = (long) to - from;
        if (place.siblings().size() > 1) {
            for (BranchLeaf sibling : place.siblings()) {
                requireFit(start <= to);
                size = sibling.type().equals("string") ? stringBytes((int) start, to) : bytes(sibling, entry);
                if (sibling.equals(leaf)) {
                    break;
                }
                start += size;
            }
        } else if (place.prefix() != BranchLeaf.Prefix.NONE) {
            int header = place.prefix() == BranchLeaf.Prefix.VECTOR ? VECTOR_HEADER : 1;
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
            throw new FileFault("the bytes of the entry do not fit its type and count");
        }
    }
}
