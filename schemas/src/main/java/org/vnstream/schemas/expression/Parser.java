package org.vnstream.schemas.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.expression.Expression.Call;
import org.vnstream.schemas.expression.Expression.Constant;
import org.vnstream.schemas.expression.Expression.Name;
import org.vnstream.schemas.expression.Expression.Text;

/** Parses an expression by recursive descent, with C's spelling and Python's words for logic. */
final class Parser {
    private static final int MAX_TOKENS = 1000;
    private static final int MAX_DEPTH = 64;

    private static final Pattern TOKEN =
            Pattern.compile("(?<number>0[xX]\\p{XDigit}{1,13}+|(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)"
                    + "|(?:TMath::|std::)?(?<name>[\\p{L}_][\\p{L}\\p{N}_.]*+)|`(?<quoted>[^`]++)`|(?<text>\"[^\"]*+\"|'[^']*+')"
                    + "|&&|\\|\\||[=!<>]=|<<|>>|\\*\\*|\\S");
    private static final Map<String, String> SPELLINGS = Map.of("and", "&&", "or", "||", "not", "!", "**", "^");
    private static final Map<String, String> FUNCTION_NAMES = Map.of(
            "fabs", "abs", "power", "pow", "ln", "log", "arctan2", "atan2", "arcsin", "asin", "arcsinh", "asinh");
    private static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "true", 1.0, "false", 0.0);

    private static final List<Operation> COMPARISONS = List.of(
            Operation.EQUAL, Operation.UNEQUAL, Operation.LESS, Operation.AT_MOST, Operation.MORE, Operation.AT_LEAST);

    /** From the loosest to the tightest. */
    private static final List<List<Operation>> LEVELS = List.of(
            List.of(Operation.OR),
            List.of(Operation.AND),
            COMPARISONS,
            List.of(Operation.BIT_OR),
            List.of(Operation.BIT_AND),
            List.of(Operation.LEFT, Operation.RIGHT),
            List.of(Operation.PLUS, Operation.MINUS),
            List.of(Operation.TIMES, Operation.OVER, Operation.REMAINDER));

    private final String text;
    private final Matcher matcher;

    /** The names that a formula may have. If this is null, any name is taken for a column. */
    private final @Nullable Set<String> names;

    private String token = "";
    private int tokens;
    private int depth;

    /** The last & or | that stands outside brackets. */
    private @Nullable Expression bareBits;

    Parser(String text, @Nullable Set<String> names) {
        this.text = text;
        this.names = names;
        matcher = TOKEN.matcher(text);
        advance();
    }

    static boolean isReserved(String word) {
        return SPELLINGS.containsKey(word) || CONSTANTS.containsKey(word);
    }

    Expression whole() {
        Expression expression = nested();
        if (!token.isEmpty()) {
            throw fault(token.equals("=") ? "equality is written ==" : "expected an operator");
        }
        return expression;
    }

    private void advance() {
        token = matcher.find() ? SPELLINGS.getOrDefault(matcher.group(), matcher.group()) : "";
        if (++tokens > MAX_TOKENS) {
            throw fault("it has more than the limit of " + MAX_TOKENS + " names, numbers and operators");
        }
    }

    private boolean take(String expected) {
        boolean there = token.equals(expected);
        if (there) {
            advance();
        }
        return there;
    }

    private void expect(String expected) {
        if (!take(expected)) {
            throw fault("expected " + expected);
        }
    }

    private Expression deeper(Supplier<Expression> rule) {
        if (++depth > MAX_DEPTH) {
            throw fault("it is nested deeper than the limit of " + MAX_DEPTH);
        }
        Expression expression = rule.get();
        depth--;
        return expression;
    }

    private Expression nested() {
        Expression expression = deeper(() -> binary(0));
        bareBits = null;
        if (!take("?")) {
            return expression;
        }
        Expression yes = deeper(this::nested);
        expect(":");
        return new Call(Operation.CHOOSE, List.of(expression, yes, deeper(this::nested)));
    }

    private Expression binary(int level) {
        if (level == LEVELS.size()) {
            return unary();
        }
        boolean comparing = LEVELS.get(level).equals(COMPARISONS);
        if (comparing && !token.isEmpty() && matcher.group().equals("not")) {
            advance();
            return new Call(Operation.NOT, List.of(deeper(() -> binary(level))));
        }
        Expression left = binary(level + 1);
        for (Operation operation = operator(level); operation != null; operation = operator(level)) {
            boolean bits = left.equals(bareBits);
            advance();
            Expression right = binary(level + 1);
            // C and Python read both of the following forms differently, so neither is allowed.
            if (comparing && (bits || right.equals(bareBits))) {
                throw fault("& and | beside a comparison need brackets, and logic is written && and ||");
            }
            if (comparing && operator(level) != null) {
                throw fault("comparisons do not chain: write a < x && x < b");
            }
            left = new Call(operation, List.of(left, right));
            bareBits = operation == Operation.BIT_AND || operation == Operation.BIT_OR ? left : null;
        }
        return left;
    }

    private @Nullable Operation operator(int level) {
        return LEVELS.get(level).stream()
                .filter(operation -> operation.symbol().equals(token))
                .findFirst()
                .orElse(null);
    }

    private Expression unary() {
        if (take("+")) {
            return deeper(this::unary);
        }
        Operation sign = take("-") ? Operation.NEGATE : take("!") ? Operation.NOT : null;
        if (sign != null) {
            return new Call(sign, List.of(deeper(this::unary)));
        }
        Expression base = primary();
        return take("^") ? new Call(Operation.POW, List.of(base, deeper(this::unary))) : base;
    }

    private Expression primary() {
        if (take("(")) {
            Expression inner = nested();
            expect(")");
            return inner;
        }
        if (token.isEmpty() || !token.equals(matcher.group())) {
            throw noOperand();
        }
        String number = matcher.group("number");
        String string = matcher.group("text");
        String word = matcher.group("name");
        String name = word != null ? word : matcher.group("quoted");
        if (number != null) {
            advance();
            return new Constant(Double.parseDouble(number.matches("0[xX].*") ? number + "p0" : number));
        }
        if (string != null && names == null) {
            advance();
            return new Text(string.substring(1, string.length() - 1));
        }
        if (name == null) {
            throw noOperand();
        }
        int start = matcher.start();
        advance();
        if (word != null && take("(")) {
            return call(word.toLowerCase(Locale.ROOT));
        }
        Double constant = word == null ? null : CONSTANTS.get(word);
        if (constant != null) {
            return new Constant(constant);
        }
        if (names != null && !names.contains(name)) {
            throw fault(
                    start, "no correlator or earlier result is named " + Reasons.quote(name) + ". There are " + names);
        }
        List<Expression> indices = new ArrayList<>();
        while (names == null && take("[")) {
            if (indices.isEmpty() && take("]")) {
                continue; // ROOT's way to write every element
            }
            indices.add(nested());
            expect("]");
        }
        return new Name(name, List.copyOf(indices));
    }

    private Expression call(String name) {
        if (name.equals("pi") && take(")")) {
            return new Constant(Math.PI);
        }
        List<Operation> functions = Stream.of(Operation.values())
                .filter(one -> one.isFunction() && (names != null || one != Operation.NARROW))
                .toList();
        Operation function = functions.stream()
                .filter(one -> one.symbol().equals(FUNCTION_NAMES.getOrDefault(name, name)))
                .findFirst()
                .orElseThrow(() -> fault("there is no function " + name + ", only "
                        + functions.stream().map(Operation::symbol).collect(Collectors.joining(", "))));
        List<Expression> operands = new ArrayList<>();
        do {
            operands.add(nested());
        } while (take(","));
        if (operands.size() != function.operands()) {
            throw fault(name + " takes " + (function.operands() == 1 ? "one argument" : "two arguments"));
        }
        expect(")");
        return new Call(function, List.copyOf(operands));
    }

    private VnstreamException noOperand() {
        return fault("expected a number, " + (names == null ? "a column" : "a name") + " or (");
    }

    private VnstreamException fault(String cause) {
        return fault(token.isEmpty() ? text.length() : matcher.start(), cause);
    }

    private VnstreamException fault(int index, String cause) {
        return new VnstreamException(Reasons.at(text, index) + ": " + cause);
    }
}
