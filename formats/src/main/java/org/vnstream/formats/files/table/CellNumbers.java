package org.vnstream.formats.files.table;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;

/** The numbers in a table's cells, with a decimal point or, throughout the file, a decimal comma. */
final class CellNumbers {
    private final Lines lines;
    private byte[] scratch = new byte[64];
    private long lineWithPoint;
    private long lineWithComma;

    CellNumbers(Lines lines) {
        this.lines = lines;
    }

    /** Throws a NumberFormatException unless the text is a number. */
    double parse(String text, boolean exact) {
        byte[] bytes = text.replace('\u2212', '-').getBytes(StandardCharsets.UTF_8);
        return parse(bytes, 0, bytes.length, exact);
    }

    double parse(byte[] bytes, int from, int to, boolean exact) {
        int mark = from;
        while (mark < to && bytes[mark] != '.' && bytes[mark] != ',') {
            mark++;
        }
        double value;
        if (mark < to && bytes[mark] == ',') {
            scratch = scratch.length < to - from ? new byte[to - from] : scratch;
            System.arraycopy(bytes, from, scratch, 0, to - from);
            scratch[mark - from] = '.';
            value = exact ? Decimals.exact(scratch, 0, to - from) : Decimals.parse(scratch, 0, to - from);
            lineWithComma = lines.number();
        } else {
            value = exact ? Decimals.exact(bytes, from, to) : Decimals.parse(bytes, from, to);
            lineWithPoint = mark < to ? lines.number() : lineWithPoint;
        }
        return value;
    }

    /** What is wrong if both marks have been met, or else null. */
    @Nullable
    String conflict() {
        return lineWithComma > 0 && lineWithPoint > 0
                ? "but line " + lineWithPoint + " has a decimal point and line " + lineWithComma
                        + " a comma. Use one of them throughout, and no separator for thousands"
                : null;
    }
}
