package org.vnstream.formats.binary;

import java.util.IdentityHashMap;

/** The share of the heap that the readers of one tree may fill with their pages, of which each holds one. */
public final class PageBudget {
    private static final long HEAP = Runtime.getRuntime().maxMemory();

    /** ROOT's own limit on a record is 1 GiB. */
    private static final long MOST_IN_A_RECORD = Math.min(1 << 30, HEAP / 4);

    private final String smallerPages;
    private final IdentityHashMap<Object, Long> held = new IdentityHashMap<>();
    private long total;

    /** {@code smallerPages} says how to write a file with smaller pages. */
    public PageBudget(String smallerPages) {
        this.smallerPages = smallerPages;
    }

    /** The length of one record, if it may be allocated. */
    public static int forRecord(long length) {
        if (length > MOST_IN_A_RECORD) {
            throw new FileFault("a record claims " + megabytes(length) + " MB, over the limit of "
                    + megabytes(MOST_IN_A_RECORD) + " MB: a quarter of the heap, and 1 GB at most"
                    + (length > 1 << 30 ? "" : ". Unless the file is corrupt, " + largerHeap(length)));
        }
        return (int) length;
    }

    /**
     * Gives a reader room for a page in place of its last, which it must have let go of.
     *
     * @param passing the bytes that it needs besides, only while it unpacks the page
     */
    public void take(Object reader, long bytes, long passing) {
        Long before = held.put(reader, bytes);
        total += bytes - (before == null ? 0 : before);
        if (total + passing > HEAP / 2 || Math.max(bytes, passing) > MOST_IN_A_RECORD) {
            throw new FileFault("a page of " + megabytes(bytes) + " MB is too large for a heap of " + megabytes(HEAP)
                    + " MB, which holds one of each column. Either " + smallerPages + ", or "
                    + largerHeap(total + passing));
        }
    }

    private static String largerHeap(long bytes) {
        return "give Java more, as with JAVA_OPTS=-Xmx" + (1 + (Math.max(8 * bytes, HEAP) >> 30)) + "g";
    }

    private static long megabytes(long bytes) {
        return (bytes + (1 << 19)) >> 20;
    }
}
