package org.vnstream.formats.files.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/**
 * The lines of another width than the rows that lead each event of a table, as in the output of many generators. The
 * first event's tell what they look like. Where one of their numbers is the count of the rows, it is held against them.
 */
final class Leads {
    private static final int MOST_LINES = 8;

    /** Once so many rows have been as their lines said, that is no chance. */
    private static final int EVIDENCE = 5;

    private static final Pattern WORD = Pattern.compile("[^\\s,;|]+");

    private final Lines lines;
    private final EventMarks marks;
    private final int width;
    private final Set<Integer> widths = new HashSet<>();
    private @Nullable VnstreamException noRow;
    private int linesForAnEvent;
    private long counted;
    private long uncounted;

    // The event in hand.
    private final Set<String> words = new HashSet<>();
    private long firstLine;
    private int taken;
    private long rows;
    private boolean ended;

    /** The rows have {@code width} cells. */
    Leads(Lines lines, EventMarks marks, int width) {
        this.lines = lines;
        this.marks = marks;
        this.width = width;
    }

    /** Takes a line above the first row. */
    void learn() {
        List<String> found = words();
        if (noRow == null) {
            noRow = lines.fault(
                    lines.terminated()
                            ? "the row has " + found.size() + " cells, but the header has " + width + ": "
                                    + Reasons.quote(lines.text())
                            : "the file is cut off inside a row");
        }
        widths.add(found.size());
        add(found);
        if (taken == MOST_LINES || !lines.peek()) {
            throw noRow;
        }
    }

    /** The first row has come. */
    void begin() {
        // Lines that say 0 may be those of events without particles.
        linesForAnEvent = words.contains("0") ? widths.size() : taken;
        marks.lead(taken / linesForAnEvent - 1);
    }

    /** Takes a line further down, and returns whether it leads an event. {@code full} says that it is as wide as a row. */
    boolean take(boolean full) {
        List<String> found = full ? List.of() : words();
        // A line that was cut may be of any width.
        if (full || !(widths.contains(found.size()) || (!lines.terminated() && isAsCounted()))) {
            rows++;
            return false;
        }
        if (rows > 0) {
            closeEvent();
        }
        add(found);
        marks.lead(taken > linesForAnEvent && (taken - 1) % linesForAnEvent == 0 ? 1 : 0);
        return true;
    }

    /** The file has ended. If that is after the lines of an event, the one before is first handed over. */
    void end() {
        if (rows > 0) {
            closeEvent();
        } else if (taken > 0 && !ended) {
            ended = true;
            marks.lead(1);
        } else if (taken > 0 && (!lines.terminated() || (counted >= EVIDENCE && !isAsCounted()))) {
            throw lines.fault(firstLine, "the file is cut off before the rows of the event that starts here");
        }
    }

    /** The events none of whose lines had the count of their rows. */
    long uncounted() {
        return uncounted;
    }

    private List<String> words() {
        return WORD.matcher(lines.text()).results().map(MatchResult::group).toList();
    }

    private void add(List<String> found) {
        firstLine = taken++ == 0 ? lines.number() : firstLine;
        // Of a long stretch of events without particles only the last matters.
        if (taken > MOST_LINES && (taken - 1) % linesForAnEvent == 0) {
            words.clear();
        }
        found.forEach(word -> words.add(word.replaceFirst("\\.0*$", "")));
    }

    private boolean isAsCounted() {
        return words.contains(Long.toString(rows));
    }

    private void closeEvent() {
        if (isAsCounted()) {
            counted += uncounted == 0 ? rows : 0;
        } else if (counted >= EVIDENCE) {
            throw lines.fault(
                    firstLine,
                    "the event that starts here has " + rows
                            + " rows, and unlike those before it declares another count."
                            + " The file is cut off or corrupt");
        } else {
            uncounted++;
        }
        words.clear();
        taken = 0;
        rows = 0;
    }
}
