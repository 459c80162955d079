package org.vnstream.formats.files.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows what sets events apart in a table without an event column: lines such as "# event 3", or blank ones. */
final class EventMarks {
    /** A line that starts or ends an event. A row of data that starts with a label such as event3 does not match. */
    private static final Pattern EVENT = Pattern.compile(
            "(?i)(?!(?:event|evt)_?\\d+\\s|[^#\\d]*+\\d++[,;.])[-=*#\\s]*+(?:(?:new|begin|(?:start|end)(?:[ _]of)?)[ _])?(?:event|evt)(?:[ _]?(?:number|no\\.?|nr\\.?|id))?[\\s:=#_]*+(?:(\\d{1,18})(?!\\d|[,;.]\\S).*|[-=*\\s]*+)");

    /** THERMINATOR writes its lines as XML. */
    private static final Pattern TAGGED = Pattern.compile("(?i)#\\s*+<event_id>.*");

    private static final Pattern END = Pattern.compile("(?i).*\\bend(?:\\b|_).*");
    private static final Pattern NUMBERS = Pattern.compile("#\\s*+(\\d{1,18})(?:\\s[-+.\\deE\\s]*+)?");
    private static final Pattern WEIGHT =
            Pattern.compile("(?i)[#\\s]*+weight\\s*[:=]\\s*([-+]?\\d+\\.?\\d*(?:e[-+]?\\d+)?)");

    private long stretch;
    private long number;
    private boolean marked;
    private boolean awaitingRows = true;
    private boolean announced;
    private long empty;
    private double weight = Double.NaN;

    static boolean isMark(String line) {
        return EVENT.matcher(line).matches() || WEIGHT.matcher(line).matches();
    }

    /** Returns whether the line is a mark. */
    boolean take(String line) {
        Matcher match = WEIGHT.matcher(line);
        if (match.matches()) {
            weight = Double.parseDouble(match.group(1));
            return true;
        }
        if (line.equalsIgnoreCase("end")) {
            announced &= awaitingRows;
            split();
            return true;
        }
        if (TAGGED.matcher(line).matches()) {
            return take("event");
        }
        boolean worded = match.usePattern(EVENT).matches();
        if (!worded && !match.usePattern(NUMBERS).matches()) {
            return false;
        }
        marked = true;
        if (END.matcher(line).matches()) {
            if (!awaitingRows) {
                announced = false;
            }
            split();
        } else {
            empty += worded && announced && awaitingRows ? 1 : 0;
            announced = worded;
            split();
            number = match.group(1) == null ? number : Long.parseLong(match.group(1));
        }
        return true;
    }

    /** One of the {@link LeadingLines}. */
    void lead() {
        marked = true;
        split();
    }

    /** So many events had leads and no row. */
    void countEmpty(int events) {
        empty += events;
    }

    /** A blank line or the header again, which count only where events have no lines of their own. */
    void gap() {
        if (!marked) {
            split();
        }
    }

    private void split() {
        if (!awaitingRows) {
            stretch++;
            number++;
            weight = Double.NaN;
        }
        awaitingRows = true;
    }

    void row() {
        awaitingRows = false;
    }

    long stretch() {
        return stretch;
    }

    long number() {
        return number;
    }

    /** The event's weight from a line such as Thermal-FIST's "Weight: 1", or NaN. */
    double weight() {
        return weight;
    }

    /** The events that were announced and had no row. */
    long empty() {
        return empty + (announced && awaitingRows ? 1 : 0);
    }
}
