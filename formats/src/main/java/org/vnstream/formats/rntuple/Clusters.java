package org.vnstream.formats.rntuple;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.Compression;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.PageBudget;

/** Where the pages of an RNTuple are. It holds the list of pages of one group of clusters at a time. */
final class Clusters {
    private static final int SHARDED = 1;

    private final FileBytes file;
    private final long headerChecksum;
    private final long largestRecord;
    private final PageBudget budget = new PageBudget("write the file in smaller pieces, as with uproot's extend");

    // The groups of clusters and the clusters of the loaded group, both by their first entries.
    private final NavigableMap<Long, Group> groups = new TreeMap<>();
    private final NavigableMap<Long, Cluster> loaded = new TreeMap<>();

    private record Group(long end, long length, Frame.Locator pages) {}

    /** The entries from {@code first} to before {@code end}. */
    record Cluster(long first, long end, Frame columns) {
        boolean holds(long entry) {
            return entry >= first && entry < end;
        }

        /** Null if the cluster has not that column, or uses another representation. */
        @Nullable
        List<Page> pages(int column) {
            if (column >= columns.items()) {
                return null;
            }
            Frame in = columns.copy();
            for (int i = 0; i < column; i++) {
                in.list();
            }
            Frame list = in.list();
            List<Page> pages = new ArrayList<>();
            while (pages.size() < list.items()) {
                int elements = list.int32();
                pages.add(new Page(Math.max(0, Math.abs(elements)), elements < 0, list.locator()));
            }
            return list.int64() < 0 ? null : pages;
        }
    }

    record Page(int elements, boolean hasChecksum, Frame.Locator place) {}

    /** A page that is longer than {@code largestRecord} would be in pieces. */
    Clusters(FileBytes file, List<Frame> groupRecords, long headerChecksum, long largestRecord) {
        this.file = file;
        this.headerChecksum = headerChecksum;
        this.largestRecord = largestRecord > 0 ? largestRecord : Long.MAX_VALUE;
        for (Frame in : groupRecords) {
            long first = in.int64();
            long end = first + in.int64();
            in.int32(); // its clusters
            if (end > first) {
                groups.put(first, new Group(end, in.int64(), in.locator()));
            }
        }
    }

    long entries() {
        return groups.isEmpty() ? 0 : groups.lastEntry().getValue().end;
    }

    /** The cluster that holds an entry. */
    Cluster of(long entry) {
        Map.Entry<Long, Cluster> near = loaded.floorEntry(entry);
        Map.Entry<Long, Group> group = groups.floorEntry(entry);
        if ((near == null || !near.getValue().holds(entry)) && group != null) {
            load(group.getValue());
            near = loaded.floorEntry(entry);
        }
        if (near == null || !near.getValue().holds(entry)) {
            throw new FileFault("no cluster holds this entry");
        }
        return near.getValue();
    }

    private void load(Group group) {
        loaded.clear();
        Frame in = Frame.envelope(file, group.pages, group.length, Frame.PAGE_LIST);
        if (in.int64() != headerChecksum) {
            throw new FileFault("its header and list of pages do not belong together");
        }
        List<Frame> summaries = in.records();
        Frame places = in.list();
        for (Frame summary : summaries) {
            long first = summary.int64();
            long sizeAndFlags = summary.int64();
            if (((sizeAndFlags >>> 56) & SHARDED) != 0) {
                throw new FileFault("its clusters are sharded, which is not read");
            }
            Cluster cluster = new Cluster(first, first + (sizeAndFlags & (-1L >>> 8)), places.list());
            if (cluster.holds(first)) {
                loaded.put(first, cluster);
            }
        }
    }

    /** A page's elements, checked, decompressed and joined, for a reader that has let go of its last. */
    byte[] read(Object reader, Page page, Coding coding) {
        long size = page.place.size();
        long stored = size + (page.hasChecksum ? Long.BYTES : 0);
        long length = coding.bytes(page.elements);
        file.require(page.place.offset(), size);
        if (stored > largestRecord) {
            throw new FileFault("a page is spread over several records, which is not read");
        }
        budget.take(reader, length, Math.max(size, length));
        byte[] bytes = file.read(page.place.offset(), stored);
        if (page.hasChecksum
                && ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong((int) size)
                        != Frame.hash(bytes, 0, (int) size)) {
            throw new FileFault("the page at byte " + page.place.offset() + " is corrupt: its checksum does not match");
        }
        bytes = size == length ? bytes : Compression.expand(bytes, 0, (int) size, (int) length);
        return coding.join(bytes, page.elements);
    }
}
