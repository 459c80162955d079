package org.vnstream.processor.run;

import java.util.LinkedHashMap;
import java.util.Map;

/** Working objects of the runs used last, by name. The stores hold the truth, so one that drops out is made again. */
public final class RecentRuns<T> extends LinkedHashMap<String, T> {
    /** How many to keep of objects that hold a run's analysis, with its scratch arrays. */
    public static final int WITH_ANALYSIS = 16;

    private final int capacity;

    public RecentRuns(int capacity) {
        super(16, 0.75f, true);
        this.capacity = capacity;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, T> eldest) {
        return size() > capacity;
    }
}
