package org.vnstream.formats.columns;

import java.util.Map;
import java.util.TreeMap;

/** The event numbers met so far, as ranges, so that consecutive numbers take no room. */
final class SeenEvents {
    /** Bounds the memory. Further numbers that touch no range are not remembered. */
    private static final int MAX_RANGES = 200_000;

    private final TreeMap<Long, Long> lastByFirst = new TreeMap<>();

    /** Returns false if the number was met before. */
    boolean add(long number) {
        Map.Entry<Long, Long> below = lastByFirst.floorEntry(number);
        if (below != null && below.getValue() >= number) {
            return false;
        }
        boolean joinsBelow = below != null && below.getValue() == number - 1;
        Long lastAbove = number == Long.MAX_VALUE ? null : lastByFirst.remove(number + 1);
        if (joinsBelow || lastByFirst.size() < MAX_RANGES) {
            long first = below != null && joinsBelow ? below.getKey() : number;
            lastByFirst.put(first, lastAbove == null ? number : lastAbove);
        }
        return true;
    }
}
