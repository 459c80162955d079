package org.vnstream.schemas.expression;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A parsed expression. Its values are numbers: false is 0, and true is 1. */
public sealed interface Expression {
    /**
     * Parses the text.
     *
     * @throws VnstreamException with the place and the cause, if it is no expression
     */
    static Expression parse(String text) {
        return new Parser(text, null).whole();
    }

    /**
     * Parses a function of some named numbers. It may have {@link Operation#NARROW}, and has no text and no index.
     *
     * @throws VnstreamException with the place and the cause, if it is no such formula
     */
    static Expression formula(String text, Set<String> names) {
        return new Parser(text, names).whole();
    }

    /** Whether a word is read as something else where it stands for a name, as "pi" and "not" are. */
    static boolean isReserved(String word) {
        return Parser.isReserved(word);
    }

    /** The expressions that this one is made of. */
    default List<Expression> parts() {
        return List.of();
    }

    /** The columns that it names. */
    default Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        if (this instanceof Name column) {
            names.add(column.name());
        }
        for (Expression part : parts()) {
            names.addAll(part.names());
        }
        return names;
    }

    /** A number. */
    record Constant(double value) implements Expression {}

    /** A quoted text, which can be compared with a column. */
    record Text(String text) implements Expression {
        /** The number that stands for a text that is no whole number: 52 bits of its hash, far above any measured value. */
        public static double code(String text) {
            if (text.matches("-?\\d{1,15}")) {
                return Double.parseDouble(text);
            }
            long hash = 0xcbf29ce484222325L;
            for (int i = 0; i < text.length(); i++) {
                hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
            }
            return Double.longBitsToDouble(0x7f00_0000_0000_0000L | (hash & 0xf_ffff_ffff_ffffL));
        }
    }

    /** A column, with its indices if it has any. */
    record Name(String name, List<Expression> parts) implements Expression {}

    /** An operator or a function, and its operands. */
    record Call(Operation operation, List<Expression> parts) implements Expression {}
}
