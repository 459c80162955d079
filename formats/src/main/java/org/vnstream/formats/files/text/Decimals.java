package org.vnstream.formats.files.text;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Numbers as C, Python and Fortran print them: {@code -.24E+00}, {@code 0.13D+00}, and {@code 0.1-100} too. */
public final class Decimals {
    /** Digits that surely fit in a long. */
    private static final int MAX_DIGITS = 18;

    /** The powers of ten that a double holds exactly. */
    private static final double[] TENS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private Decimals() {}

    /**
     * The value of the bytes, to twelve digits or better: ample for a float column.
     *
     * @throws NumberFormatException unless all of them make a number, "nan" or "inf"
     */
    public static double parse(byte[] bytes, int from, int to) {
        if (from >= to) {
            throw new NumberFormatException();
        }
        int i = from;
        boolean negative = bytes[i] == '-';
        i += negative || bytes[i] == '+' ? 1 : 0;
        int first = i;
        int point = -1;
        long mantissa = 0;
        for (int last = Math.min(to, i + MAX_DIGITS); i < last; i++) {
            int digit = bytes[i] - '0';
            if (digit >= 0 && digit <= 9) {
                mantissa = 10 * mantissa + digit;
            } else if (digit == '.' - '0' && point < 0) {
                point = i;
            } else {
                break;
            }
        }
        if (i - first == (point < 0 ? 0 : 1)) {
            return word(bytes, first, to, negative);
        }
        int exponent = point < 0 ? 0 : point + 1 - i;
        if (i < to && (isDigit(bytes[i]) || (bytes[i] == '.' && point < 0))) {
            if (point < 0 || mantissa < 1_000_000_000_000L) {
                return exact(bytes, from, to); // the digits that did not fit matter
            }
            while (i < to && isDigit(bytes[i])) {
                i++;
            }
        }
        if (i < to) {
            exponent += exponent(bytes, i, to, point >= 0);
        }
        if (exponent < -44 || exponent > 22) {
            return exact(bytes, from, to);
        }
        double value = exponent >= 0
                ? mantissa * TENS[exponent]
                : exponent >= -22 ? mantissa / TENS[-exponent] : mantissa / TENS[22] / TENS[-exponent - 22];
        return negative ? -value : value;
    }

    /** As {@link #parse}, but correctly rounded, and several times slower. */
    public static double exact(byte[] bytes, int from, int to) {
        int i = from < to && (bytes[from] == '-' || bytes[from] == '+') ? from + 1 : from;
        int first = i;
        boolean point = false;
        while (i < to && (isDigit(bytes[i]) || bytes[i] == '.')) {
            point |= bytes[i++] == '.';
        }
        if (i == first) {
            return word(bytes, first, to, first > from && bytes[from] == '-');
        }
        int exponent = i < to ? exponent(bytes, i, to, point) : 0;
        return Double.parseDouble(new String(bytes, from, i - from, StandardCharsets.ISO_8859_1) + "e" + exponent);
    }

    /**
     * The value of digits with an optional sign.
     *
     * @throws NumberFormatException for anything else, or beyond the range of a long
     */
    public static long integer(byte[] bytes, int from, int to) {
        int first = from < to && (bytes[from] == '-' || bytes[from] == '+') ? from + 1 : from;
        if (first >= to || to - first > MAX_DIGITS) {
            return Long.parseLong(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1));
        }
        long value = 0;
        for (int i = first; i < to; i++) {
            if (!isDigit(bytes[i])) {
                throw new NumberFormatException();
            }
            value = 10 * value + (bytes[i] - '0');
        }
        return bytes[from] == '-' ? -value : value;
    }

    /** Whether the byte is 0 to 9. */
    public static boolean isDigit(byte b) {
        return b >= '0' && b <= '9';
    }

    private static int exponent(byte[] bytes, int from, int to, boolean afterPoint) {
        int letter = bytes[from] | 0x20;
        // Fortran drops the letter to make room for a third digit.
        boolean bare = afterPoint && to - from == 4 && (bytes[from] == '-' || bytes[from] == '+');
        if (!bare && letter != 'e' && letter != 'd') {
            throw new NumberFormatException();
        }
        return (int) Math.max(-9999, Math.min(9999, integer(bytes, bare ? from : from + 1, to)));
    }

    private static double word(byte[] bytes, int from, int to, boolean negative) {
        return switch (new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT)) {
            case "nan" -> Double.NaN;
            case "inf", "infinity" -> negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            default -> throw new NumberFormatException();
        };
    }
}
