package org.vnstream.processor.run;

import java.util.LinkedHashMap;
import java.util.Map;

/** Working objects of the runs used last, by name. The stores hold the truth, so one that drops out is made again. */
public final class RecentRuns<T> extends LinkedHashMap<String, T> {
    private static final int CAPACITY = 16;

    public RecentRuns() {
        super(2 * CAPACITY, 0.75f, true);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, T> eldest) {
        return size() > CAPACITY;
    }
}
