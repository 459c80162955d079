package org.vnstream.formats.rntuple;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Values;

/** The elements of one column in one cluster at a time, by their place in it. It holds one page. */
final class Elements {
    private static final byte[] NO_PAGE = {};

    private final Clusters clusters;
    private final List<Schema.Stored> representations;
    private final long inAnEntry;

    // The cluster in hand.
    private Coding coding;
    private List<Clusters.Page> pages = List.of();

    /** Where each page starts, and last where they end. Before the first stand the zeros of a deferred column. */
    private long[] starts = {0};

    // The page in hand.
    private byte[] page = NO_PAGE;
    private long first;
    private long end;

    /** {@code inAnEntry} is the number of its elements in each entry, or 0 if that varies. */
    Elements(Clusters clusters, List<Schema.Stored> representations, long inAnEntry) {
        this.clusters = clusters;
        this.representations = representations;
        this.inAnEntry = inAnEntry;
        coding = Objects.requireNonNull(representations.get(0).coding());
    }

    void enter(Clusters.Cluster cluster) {
        end = first;
        pages = List.of();
        for (Schema.Stored column : representations) {
            List<Clusters.Page> found = cluster.pages(column.id());
            if (found != null) {
                pages = found;
                coding = Objects.requireNonNull(column.coding());
            }
        }
        starts = new long[pages.size() + 1];
        if (representations.stream().anyMatch(Schema.Stored::deferred)) {
            long written = pages.stream().mapToLong(Clusters.Page::elements).sum();
            starts[0] = Math.max(0, (cluster.end() - cluster.first()) * inAnEntry - written);
        }
        for (int i = 0; i < pages.size(); i++) {
            starts[i + 1] = starts[i] + pages.get(i).elements();
        }
    }

    boolean isWhole() {
        return coding.isWhole();
    }

    /** An element of a column that {@link #isWhole}. */
    long whole(long index) {
        return load(index) ? coding.whole(page, (int) (index - first)) : 0;
    }

    /** In a column of offsets, where the items of an element start. Each cluster counts from 0. */
    long start(long index) {
        return index == 0 ? 0 : whole(index - 1);
    }

    /** Appends the elements from one place to before another. */
    void read(long from, long to, Values into) {
        requireWithin(from, to);
        int at = LeafReader.grow(into, to - from);
        for (long next = from; next < to; ) {
            boolean written = load(next);
            int count = (int) (Math.min(to, written ? end : starts[0]) - next);
            if (written) {
                coding.decode(page, (int) (next - first), count, into.array(), at);
            } else {
                Arrays.fill(into.array(), at, at + count, 0);
            }
            next += count;
            at += count;
        }
    }

    /** Fails unless the cluster has the elements from one place to before another. */
    void requireWithin(long from, long to) {
        if (from < 0 || to < from || to > starts[pages.size()]) {
            throw new FileFault("the offsets of a list are out of order, or point beyond its pages");
        }
    }

    /** Takes the page of an element in hand, or returns false if it has none and is 0. */
    private boolean load(long index) {
        if (index >= first && index < end) {
            return true;
        }
        requireWithin(index, index + 1);
        if (index < starts[0]) {
            return false;
        }
        int found = Arrays.binarySearch(starts, index);
        int number = found >= 0 ? found : -found - 2;
        while (starts[number + 1] == index) {
            number++; // an empty page
        }
        end = first;
        page = NO_PAGE;
        page = clusters.read(this, pages.get(number), coding);
        first = starts[number];
        end = starts[number + 1];
        return true;
    }
}
