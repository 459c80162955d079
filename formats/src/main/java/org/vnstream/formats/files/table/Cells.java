package org.vnstream.formats.files.table;

import java.util.Arrays;
import org.vnstream.formats.files.text.Lines;

/** The current line of a table, split at a separator. A cell is a range of the line, without its blanks and quotes. */
final class Cells {
    /** Stands for any stretch of blanks and tabs. */
    static final char BLANKS = ' ';

    /** TTree::Scan's separator. */
    static final char SCAN = '*';

    /** The separators, in the order in which they are tried. */
    static final String SEPARATORS = ";\t,| ";

    private final Lines lines;
    private int[] edges = new int[64];
    private int count;

    Cells(Lines lines) {
        this.lines = lines;
    }

    /** Splits the line from an offset into it. Returns false if a quote is still open at its end. */
    boolean split(char separator, int offset) {
        byte[] bytes = lines.bytes();
        int end = lines.end();
        count = 0;
        for (int i = lines.start() + offset; i <= end; i++) {
            while (i < end && isPadding(bytes[i], separator)) {
                i++;
            }
            if (i == end && separator == BLANKS) {
                break;
            }
            int from = i;
            int closing = i < end && bytes[i] == '"' ? closingQuote(bytes, i + 1, end) : closingBracket(bytes, i, end);
            if (closing < 0) {
                return false;
            }
            i = closing;
            byte other = (byte) (separator == BLANKS ? '\t' : separator);
            while (i < end && bytes[i] != separator && bytes[i] != other) {
                i++;
            }
            int to = i;
            while (to > from && isPadding(bytes[to - 1], separator)) {
                to--;
            }
            boolean quoted = closing > from && bytes[from] == '"' && closing == to - 1;
            add(quoted ? from + 1 : from, quoted ? to - 1 : to);
        }
        return true;
    }

    private static boolean isPadding(byte b, char separator) {
        return b == ' ' || (b == '\t' && separator != '\t');
    }

    private static int closingQuote(byte[] bytes, int from, int end) {
        for (int i = from; i < end; i++) {
            if (bytes[i] == '"' && (++i == end || bytes[i] != '"')) {
                return i - 1;
            }
        }
        return -1;
    }

    /** A list holds together without quotes. */
    private static int closingBracket(byte[] bytes, int from, int end) {
        for (int i = from; i < end && bytes[from] == '['; i++) {
            if (bytes[i] == ']') {
                return i;
            }
            if (i > from && bytes[i] == '[') {
                break;
            }
        }
        return from;
    }

    private void add(int from, int to) {
        if (2 * count == edges.length) {
            edges = Arrays.copyOf(edges, 2 * edges.length);
        }
        edges[2 * count] = from;
        edges[2 * count + 1] = to;
        count++;
    }

    int count() {
        return count;
    }

    /** The number of cells up to the last one that is not empty. */
    int filled() {
        int n = count;
        while (n > 0 && isEmpty(n - 1)) {
            n--;
        }
        return n;
    }

    int start(int cell) {
        return edges[2 * cell];
    }

    int end(int cell) {
        return edges[2 * cell + 1];
    }

    boolean isEmpty(int cell) {
        return cell >= count || start(cell) == end(cell);
    }

    /** The cell's text, with no-break spaces as blanks and without invisible marks. */
    String text(int cell) {
        if (cell >= count) {
            return "";
        }
        String text = lines.text(start(cell), end(cell));
        boolean quoted = start(cell) > lines.start() && lines.bytes()[start(cell) - 1] == '"';
        return (quoted ? text.replace("\"\"", "\"") : text)
                .replaceAll("\\p{Cf}", "")
                .replaceAll("\\p{Zs}", " ")
                .strip();
    }
}
