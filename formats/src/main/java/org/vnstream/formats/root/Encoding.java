package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.LeafReader;

/**
 * How a number is stored.
 *
 * @param low for {@code SCALED}, the value of 0
 * @param scale for {@code SCALED}, the steps in a unit; for {@code TRUNCATED}, the bits of the mantissa
 */
record Encoding(String name, Kind kind, int size, double low, double scale) {
    private static final Pattern RANGE = Pattern.compile("\\[([^\\[\\],]+),([^\\[\\],]+)(?:,\\s*(\\d{1,9})\\s*)?]");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");

    /** The types by the number that ROOT gives them. */
    private static final List<String> BY_CODE = List.of(
            "",
            "Char_t",
            "Short_t",
            "Int_t",
            "Long_t",
            "Float_t",
            "Int_t",
            "",
            "Double_t",
            "Double32_t",
            "Char_t",
            "UChar_t",
            "UShort_t",
            "UInt_t",
            "ULong_t",
            "",
            "Long64_t",
            "ULong64_t",
            "Bool_t",
            "Float16_t");

    enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT,
        DOUBLE,
        SCALED,
        TRUNCATED
    }

    static String typeOfCode(int code) {
        return code >= 0 && code < 60 ? BY_CODE.get(code % 20) : "";
    }

    static String typeOfLeaf(Branch.LeafRecord leaf) {
        String sign = leaf.unsigned() ? "U" : "";
        return switch (leaf.type().substring("TLeaf".length())) {
            case "O" -> "Bool_t";
            case "B" -> sign + "Char_t";
            case "S" -> sign + "Short_t";
            case "I" -> sign + "Int_t";
            case "L", "G" -> sign + "Long64_t";
            case "F" -> "Float_t";
            case "D" -> "Double_t";
            case "F16" -> "Float16_t";
            case "D32" -> "Double32_t";
            case "C" -> "string";
            default -> "object";
        };
    }

    /** Null unless the C++ type is a number. The comment may give the range of a packed one. */
    static @Nullable Encoding of(String type, String comment) {
        return switch (type) {
            case "bool", "Bool_t" -> plain("bool", Kind.UNSIGNED, 1);
            case "char", "signed char", "Char_t", "int8_t" -> plain("int8", Kind.SIGNED, 1);
            case "unsigned char", "UChar_t", "uint8_t" -> plain("uint8", Kind.UNSIGNED, 1);
            case "short", "Short_t", "int16_t" -> plain("int16", Kind.SIGNED, 2);
            case "unsigned short", "UShort_t", "uint16_t" -> plain("uint16", Kind.UNSIGNED, 2);
            case "int", "Int_t", "int32_t" -> plain("int32", Kind.SIGNED, 4);
            case "unsigned int", "unsigned", "UInt_t", "uint32_t" -> plain("uint32", Kind.UNSIGNED, 4);
            case "long", "long long", "Long_t", "Long64_t", "int64_t" -> plain("int64", Kind.SIGNED, 8);
            case "unsigned long", "unsigned long long", "ULong_t", "ULong64_t", "uint64_t" ->
                plain("uint64", Kind.UNSIGNED, 8);
            case "float", "Float_t" -> plain("float", Kind.FLOAT, 4);
            case "double", "Double_t" -> plain("double", Kind.DOUBLE, 8);
            case "Double32_t", "Float16_t" -> packed(type, comment);
            default -> null;
        };
    }

    private static Encoding plain(String name, Kind kind, int size) {
        return new Encoding(name, kind, size, 0, 0);
    }

    private static Encoding packed(String type, String comment) {
        Matcher range = RANGE.matcher(comment);
        boolean given = range.find();
        double low = given ? bound(range.group(1)) : 0;
        double high = given ? bound(range.group(2)) : 0;
        int bits = given && range.group(3) != null ? Integer.parseInt(range.group(3)) : 32;
        bits = bits < 2 || bits > 32 ? 32 : bits;
        if (low < high) {
            // At 32 bits ROOT has one step fewer, which is far below the precision of a float.
            return new Encoding(type, Kind.SCALED, 4, low, (1L << bits) / (high - low));
        }
        return bits < 15 || type.equals("Float16_t")
                ? new Encoding(type, Kind.TRUNCATED, 3, 0, bits < 15 ? bits : 12)
                : plain(type, Kind.FLOAT, 4);
    }

    /** As ROOT reads it: one of a few multiples of pi, or the number that the text starts with. */
    private static double bound(String written) {
        String text = written.toLowerCase(Locale.ROOT).replace(" ", "");
        if (text.contains("pi")) {
            boolean twice = text.contains("2pi") || text.contains("2*pi") || text.contains("twopi");
            double times = twice ? 2 : text.contains("pi/2") ? 0.5 : text.contains("pi/4") ? 0.25 : 1;
            return (text.contains("-") ? -times : times) * Math.PI;
        }
        Matcher number = DECIMAL.matcher(text);
        return number.lookingAt() ? Double.parseDouble(number.group()) : 0;
    }

    boolean isWhole() {
        return kind == Kind.SIGNED || kind == Kind.UNSIGNED;
    }

    /** A whole number with all its 64 bits. */
    long whole(ByteBuffer data, int at) {
        long value = size == 4
                ? data.getInt(at)
                : size == 1 ? data.get(at) : size == 2 ? data.getShort(at) : data.getLong(at);
        return kind == Kind.UNSIGNED ? value & (-1L >>> (64 - 8 * size)) : value;
    }

    void decode(ByteBuffer data, int from, int count, double[] into, int to) {
        if (kind == Kind.FLOAT) {
            for (int i = 0; i < count; i++) {
                into[to + i] = data.getFloat(from + 4 * i);
            }
        } else {
            for (int i = 0; i < count; i++) {
                into[to + i] = value(data, from + size * i);
            }
        }
    }

    private double value(ByteBuffer data, int at) {
        if (isWhole()) {
            long value = whole(data, at);
            return kind == Kind.UNSIGNED ? LeafReader.unsigned(value) : (double) value;
        }
        if (kind == Kind.DOUBLE) {
            return data.getDouble(at);
        }
        if (kind == Kind.SCALED) {
            return (double) Integer.toUnsignedLong(data.getInt(at)) / scale + low;
        }
        int bits = (int) scale;
        int mantissa = data.getShort(at + 1) & 0xffff;
        int sign = 1 << (bits + 1);
        float value = Float.intBitsToFloat((data.get(at) & 0xff) << 23 | (mantissa & (sign - 1)) << (23 - bits));
        return (mantissa & sign) == 0 ? value : -value;
    }
}
