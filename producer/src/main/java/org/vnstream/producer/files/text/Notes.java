package org.vnstream.producer.files.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts what a user should know about files that were read without an error. */
public final class Notes {
    private final Map<String, Long> counts = new LinkedHashMap<>();

    /** Counts one more of something, named in the plural. */
    public void count(String what) {
        counts.merge(what, 1L, Long::sum);
    }

    /** A line for each kind of thing that was counted. */
    public List<String> lines() {
        return counts.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .toList();
    }
}
