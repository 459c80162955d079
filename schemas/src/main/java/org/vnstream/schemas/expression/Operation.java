package org.vnstream.schemas.expression;

import org.vnstream.schemas.Kinematics;

/** The operators and functions. */
public enum Operation {
    CHOOSE("?", 3),
    OR("||", 2),
    AND("&&", 2),
    EQUAL("==", 2),
    UNEQUAL("!=", 2),
    LESS("<", 2),
    AT_MOST("<=", 2),
    MORE(">", 2),
    AT_LEAST(">=", 2),
    BIT_OR("|", 2),
    BIT_AND("&", 2),
    LEFT("<<", 2),
    RIGHT(">>", 2),
    PLUS("+", 2),
    MINUS("-", 2),
    TIMES("*", 2),
    OVER("/", 2),
    REMAINDER("%", 2),
    NEGATE("-", 1),
    NOT("!", 1),
    ABS("abs", 1),
    SIGN("sign", 1),
    SQRT("sqrt", 1),
    EXP("exp", 1),
    LOG("log", 1),
    LOG10("log10", 1),
    SIN("sin", 1),
    COS("cos", 1),
    TAN("tan", 1),
    ASIN("asin", 1),
    ACOS("acos", 1),
    ATAN("atan", 1),
    SINH("sinh", 1),
    COSH("cosh", 1),
    TANH("tanh", 1),
    ASINH("asinh", 1),
    ATANH("atanh", 1),
    FLOOR("floor", 1),
    CEIL("ceil", 1),
    ROUND("round", 1),
    ISNAN("isnan", 1),
    ATAN2("atan2", 2),
    HYPOT("hypot", 2),
    POW("pow", 2),
    MIN("min", 2),
    MAX("max", 2),

    /** It says where its operand is worked out, and only a {@linkplain Expression#formula formula} can have it. */
    NARROW("narrow", 1);

    private final String symbol;
    private final int operands;

    Operation(String symbol, int operands) {
        this.symbol = symbol;
        this.operands = operands;
    }

    String symbol() {
        return symbol;
    }

    int operands() {
        return operands;
    }

    boolean isFunction() {
        return Character.isLetter(symbol.charAt(0));
    }

    /** Whether a value counts as true. NaN does not. */
    public static boolean holds(double value) {
        return Math.abs(value) > 0;
    }

    /** The result. Operands that the operation does not have are ignored. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case CHOOSE -> holds(a) ? b : c;
            case OR -> holds(a) || holds(b) ? 1 : 0;
            case AND -> holds(a) && holds(b) ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case UNEQUAL -> a != b ? 1 : 0;
            case LESS -> a < b ? 1 : 0;
            case AT_MOST -> a <= b ? 1 : 0;
            case MORE -> a > b ? 1 : 0;
            case AT_LEAST -> a >= b ? 1 : 0;
            case PLUS -> a + b;
            case MINUS -> a - b;
            case TIMES -> a * b;
            case OVER -> a / b;
            case NEGATE -> -a;
            case NOT -> holds(a) ? 0 : 1;
            case ABS -> Math.abs(a);
            case NARROW -> a;
            default -> function(a, b);
        };
    }

    private double function(double a, double b) {
        return switch (this) {
            case BIT_OR -> (double) (bits(a) | bits(b));
            case BIT_AND -> (double) (bits(a) & bits(b));
            case LEFT -> Math.scalb(a, (int) b);
            case RIGHT -> Math.floor(Math.scalb((double) bits(a), -(int) b));
            case REMAINDER -> a % b;
            case SIGN -> Math.signum(a);
            case SQRT -> Math.sqrt(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Kinematics.azimuth(Math.sqrt((1 - a) * (1 + a)), a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Kinematics.pseudorapidity(1, a);
            case ATANH -> (Math.log1p(a) - Math.log1p(-a)) / 2;
            case FLOOR -> Math.floor(a);
            case CEIL -> Math.ceil(a);
            case ROUND -> Math.copySign(Math.floor(Math.abs(a) + 0.5), a);
            case ISNAN -> Double.isNaN(a) ? 1 : 0;
            case ATAN2 -> Kinematics.azimuth(b, a);
            case HYPOT -> Math.sqrt(a * a + b * b);
            case POW -> b == 2 ? a * a : Math.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            default -> throw new IllegalStateException(symbol);
        };
    }

    private static long bits(double value) {
        if (Math.abs(value) >= 0x1p53) {
            throw new ArithmeticException(
                    "&, | and >> take numbers below 2^53, and " + value + " has lost its low bits");
        }
        return (long) value;
    }
}
