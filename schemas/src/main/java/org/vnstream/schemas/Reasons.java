package org.vnstream.schemas;

import java.util.Map;
import java.util.regex.Pattern;

/** Counts rejections by reason, in bounded space. Reasons that differ only in their numbers count as one. */
public final class Reasons {
    /** Joins a verdict to the alert that has told of its cause. */
    public static final String GOES_WITH = " That goes with this alert, as it first fired: ";

    private static final int MOST = 20;
    private static final String OTHERS = "other reasons";
    private static final Pattern NUMBER = Pattern.compile("\\b[0-9a-f]{16}\\b|-?\\d[\\d.]*(E-?\\d+)?");

    private Reasons() {}

    /**
     * Adds to the count of a reason. Reasons that count as one are listed under the example that sorts first, so that
     * the order of their arrival does not matter.
     */
    public static void add(Map<String, Long> counts, String reason, long count) {
        if (counts.containsKey(reason)) {
            counts.merge(reason, count, Long::sum);
            return;
        }
        String pattern = withoutNumbers(reason);
        String known = counts.keySet().stream()
                .filter(example -> withoutNumbers(example).equals(pattern))
                .findFirst()
                .orElse(counts.size() < MOST ? reason : OTHERS);
        long total = count + counts.getOrDefault(known, 0L);
        counts.remove(known);
        counts.put(known.equals(OTHERS) || known.compareTo(reason) < 0 ? known : reason, total);
    }

    /** Why an event is rejected whose number has been seen before. */
    public static String duplicate(long number) {
        return "it is a duplicate: the run already has an event " + number;
    }

    /** A user's own text made fit for a reason or a message: quoted, short, and without control characters. */
    public static String quote(String text) {
        return '"' + shortened(text, 60).replaceAll("\\p{Cc}", "?") + '"';
    }

    /** The start of a text that may be of any length. */
    public static String shortened(String text, int characters) {
        return text.length() <= characters ? text : text.substring(0, characters) + "...";
    }

    /** A text as {@link #quote} gives it, followed by a place in it, which is counted from 0. */
    public static String at(String text, int index) {
        return quote(text) + ", at " + (index >= text.length() ? "its end" : "character " + (index + 1));
    }

    private static String withoutNumbers(String reason) {
        return NUMBER.matcher(reason).replaceAll("#");
    }
}
