package org.vnstream.formats.files.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/**
 * The lines of another width than the rows that lead each event of a table, as in the output of many generators. The
 * first event's tell what they look like. Where one of their numbers is the count of the rows, it is held against them.
 */
final class LeadingLines {
    private static final int MOST_LINES = 8;

    /** A smaller count may equal some number of the first event's lines by chance. */
    private static final int UNLIKELY_COUNT = 5;

    private static final Pattern WORD = Pattern.compile("[^\\s,;|]+");

    private final Lines lines;
    private final EventMarks marks;
    private final Set<Integer> widths = new HashSet<>();

    /** The error for the first line, if it turns out to lead nothing. */
    private final VnstreamException noRow;

    /** How many lines lead each event. It is 0 until the first event has ended. */
    private int linesForAnEvent;

    /**
     * The words of an event's leading lines that have equalled the count of its rows so far, by their places, each with
     * its latest value.
     */
    private Map<Integer, String> counts = Map.of();

    private long counted;
    private long uncounted;
    private @Nullable VnstreamException fault;

    // The event in hand.
    private final List<List<String>> taken = new ArrayList<>();
    private long firstLine;
    private long rows;
    private long lastRow;
    private boolean interrupted;

    /** The current line must be the first leading line. The rows have {@code width} cells. */
    LeadingLines(Lines lines, EventMarks marks, int width) {
        this.lines = lines;
        this.marks = marks;

        noRow = lines.fault(
                lines.terminated()
                        ? "the row has " + words().size() + " cells, but the header has " + width + ": "
                                + Reasons.quote(lines.text())
                        : "the file is cut off inside a row");
    }

    /** Takes a line above the first row. */
    void learn() {
        widths.add(words().size());
        add();
        if (taken.size() == MOST_LINES || !lines.peek()) {
            throw noRow;
        }
    }

    /** Takes a line further down, and returns whether it leads an event. {@code full} says that it is as wide as a row. */
    boolean take(boolean full) {
        // A line that was cut may be of any width.
        if (full
                || !(widths.contains(words().size())
                        || (!lines.terminated() && !placesOf(rows, taken).isEmpty()))) {
            interrupted |= rows++ > 0 && lines.number() > lastRow + 1;
            lastRow = lines.number();
            return false;
        }
        if (rows > 0 || taken.size() == linesForAnEvent) {
            closeEvent(false);
        }
        add();
        return true;
    }

    /** The file has ended. */
    void end() {
        if (rows == 0 && !taken.isEmpty() && (!lines.terminated() || taken.size() < linesForAnEvent)) {
            fail("the file is cut off before the rows of the event that starts here");
        } else if (!taken.isEmpty()) {
            closeEvent(true);
        }
    }

    /**
     * The fault of an event that has no row. It is kept and not thrown, because the event before it is whole and must
     * be handed over first.
     */
    @Nullable
    VnstreamException fault() {
        return fault;
    }

    /** The events none of whose lines had the count of their rows. */
    long uncounted() {
        return uncounted;
    }

    private List<String> words() {
        return WORD.matcher(lines.text())
                .results()
                .map(MatchResult::group)
                .map(word -> word.replaceFirst("\\.0*$", ""))
                .toList();
    }

    private void add() {
        firstLine = taken.isEmpty() ? lines.number() : firstLine;
        taken.add(words());
        marks.lead();
    }

    private static List<String> joined(List<List<String>> some) {
        return some.stream().flatMap(List::stream).toList();
    }

    private static Set<Integer> placesOf(long count, List<List<String>> some) {
        List<String> words = joined(some);
        return IntStream.range(0, words.size())
                .filter(i -> words.get(i).equals(Long.toString(count)))
                .boxed()
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** The lines above the first row may also be those of events without particles, which have 0 where it has its count. */
    private void learnLength() {
        int all = taken.size();
        for (linesForAnEvent = widths.size(); linesForAnEvent < all; linesForAnEvent++) {
            Set<Integer> places = placesOf(rows, taken.subList(all - linesForAnEvent, all));
            for (int from = 0; from + linesForAnEvent < all; from += linesForAnEvent) {
                places.retainAll(placesOf(0, taken.subList(from, from + linesForAnEvent)));
            }
            if (all % linesForAnEvent == 0 && !places.isEmpty()) {
                break;
            }
        }
        marks.countEmpty(all / linesForAnEvent - 1);
        taken.subList(0, all - linesForAnEvent).clear();
    }

    private void closeEvent(boolean last) {
        boolean first = linesForAnEvent == 0;
        if (first) {
            learnLength();
        }
        Set<Integer> places = placesOf(rows, taken);
        if (!counts.isEmpty()) {
            places.retainAll(counts.keySet());
        }
        if (places.isEmpty() && isCountSure(last)) {
            fail("the event that starts here has " + rows + " rows, and unlike those before it declares another count."
                    + " The file is cut off or corrupt");
        } else if (places.isEmpty() && first && (last || interrupted)) {
            throw noRow;
        }
        counted = places.isEmpty() ? 0 : counted + 1;
        uncounted += places.isEmpty() ? 1 : 0;
        counts = places.stream().collect(Collectors.toMap(place -> place, place -> Long.toString(rows)));
        marks.countEmpty(rows == 0 ? 1 : 0);
        taken.clear();
        rows = 0;
    }

    /** After a single event the count may be chance: that of a small event, or one equal to a constant such as a mass number. */
    private boolean isCountSure(boolean last) {
        List<String> words = joined(taken);
        return counted > 1
                ? uncounted <= 1
                : uncounted == 0
                        && counts.entrySet().stream()
                                .anyMatch(count -> Long.parseLong(count.getValue()) >= UNLIKELY_COUNT
                                        && (last
                                                || count.getKey() >= words.size()
                                                || !words.get(count.getKey()).equals(count.getValue())));
    }

    private void fail(String cause) {
        fault = lines.fault(firstLine, cause);
        if (rows > 0) {
            throw fault;
        }
    }
}
