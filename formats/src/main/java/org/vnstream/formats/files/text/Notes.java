package org.vnstream.formats.files.text;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What a user should know about files that were read without an error. */
public final class Notes {
    /** Files can supply the words, so there is a bound. */
    private static final int MAX_REMARKS = 50;

    private final Set<String> remarks = new LinkedHashSet<>();
    private final Map<String, Long> counts = new LinkedHashMap<>();

    /** Says something once. */
    public void say(String remark) {
        if (remarks.size() < MAX_REMARKS) {
            remarks.add(remark);
        } else if (!remarks.contains(remark)) {
            count("further remarks, not shown");
        }
    }

    /** Counts one more of something, named in the plural. */
    public void count(String what) {
        count(what, 1);
    }

    /** Counts so many more. */
    public void count(String what, long more) {
        if (more > 0) {
            counts.merge(what, more, Long::sum);
        }
    }

    /** A copy of the counts so far. */
    public Map<String, Long> counts() {
        return new LinkedHashMap<>(counts);
    }

    /** The remarks, and a line for each kind of thing that was counted. */
    public List<String> lines() {
        return Stream.concat(
                        remarks.stream(),
                        counts.entrySet().stream().map(entry -> entry.getKey() + ": " + entry.getValue()))
                .toList();
    }
}
