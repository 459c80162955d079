package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/**
 * Where a branch's baskets are. The arrays stay in the tree's record, since most branches are never read.
 *
 * @param written the baskets that have records of their own
 * @param kept those that were saved inside the tree's record, by their number
 */
record BasketIndex(int written, Numbers sizes, Numbers firstEntries, Numbers positions, List<@Nullable Basket> kept) {

    /** Whole numbers of 4 or 8 bytes. */
    record Numbers(ByteBuffer bytes, int width) {
        long get(int index) {
            if (index >= bytes.limit() / width) {
                throw new FileFault("the branch has no basket for this entry");
            }
            return width == 8 ? bytes.getLong(8 * index) : bytes.getInt(4 * index);
        }
    }

    boolean isEmpty() {
        return written == 0 && kept.stream().allMatch(Objects::isNull);
    }

    /** The number of the basket that holds an entry. */
    int find(long entry) {
        int low = 0;
        for (int high = written; low < high; ) {
            int middle = low + (high - low + 1) / 2;
            if (middle < firstEntries.bytes.limit() / firstEntries.width && firstEntries.get(middle) <= entry) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    Basket load(int number, String branch, Storage storage) {
        Basket inTree = number < kept.size() ? kept.get(number) : null;
        if (inTree != null && (number == written || positions.get(number) == 0)) {
            return inTree;
        }
        if (number == written) {
            throw new FileFault("the branch has no basket for this entry");
        }
        long position = positions.get(number);
        long size = sizes.get(number);
        Basket basket = Basket.read(
                storage.file()
                        .read(position, size != 0 ? size : storage.key(position).bytes()),
                position);
        long next = number + 1 < written ? firstEntries.get(number + 1) : -1;
        if (next >= 0 && basket.entries() != next - firstEntries.get(number)) {
            throw new FileFault("a basket of " + branch + " has other entries than the tree says");
        }
        return basket;
    }
}
