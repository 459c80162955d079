package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Roots;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.schemas.expression.Operation;

/**
 * Works a {@link Formula} out from the narrow bins of its correlators. An error is carried along to first order, which
 * fails for the root or the inverse of a value near zero, so the result then has a reason in place of a value.
 */
final class Evaluation {
    /** Dividing by less would give a ratio whose error means nothing. */
    private static final int LEAST_ERRORS_OF_DIVISOR = 3;

    /**
     * A result.
     *
     * @param value NaN if there is none
     * @param absent why there is none
     * @param limit the upper limit of a root that is not given, or else NaN
     */
    record Outcome(double value, double error, @Nullable String absent, double limit) {}

    private @Nullable String absent;
    private double limit = Double.NaN;

    /** Whether errors are to keep the second-order part that they count twice. */
    private final boolean cautious;

    private Evaluation(boolean cautious) {
        this.cautious = cautious;
    }

    /** {@code bins} are the narrow ones, with the means of the group's bin. */
    static Outcome of(Formula formula, CorrelatorGroup group, int bin, List<NarrowBins.Bin> bins) {
        Outcome first = new Evaluation(true).outcome(formula, group, bin, bins);
        // The noise of a high cumulant has long tails, so the larger error decides whether it has a root.
        boolean differ = formula.partsOf(Polynomial.class).stream().anyMatch(one -> one.degree() > 2);
        return first.absent == null && differ ? new Evaluation(false).outcome(formula, group, bin, bins) : first;
    }

    private Outcome outcome(Formula formula, CorrelatorGroup group, int bin, List<NarrowBins.Bin> bins) {
        List<Formula.Narrow> narrows = formula.partsOf(Formula.Narrow.class);
        List<Measured> merged = NarrowBins.merge(
                bins,
                one -> narrows.stream()
                        .map(narrow -> value(narrow.inner(), sum -> inBin((Polynomial) sum, group, one, bin), false))
                        .toList());
        if (absent != null) {
            absent = "In a narrow bin: " + absent + " Take the root or the ratio outside narrow().";
        }
        Measured result = value(
                formula,
                leaf -> leaf instanceof Polynomial number
                        ? merged.get(0).constant(number.constant())
                        : merged.get(narrows.indexOf(leaf)),
                true);
        if (merged.stream().anyMatch(one -> !Double.isFinite(one.value()))) {
            absent = Report.TOO_FEW;
        } else if (absent == null && !Double.isFinite(result.value())) {
            absent = "Its formula has no value for these correlators.";
        }
        return new Outcome(absent == null ? result.value() : Double.NaN, result.error(), absent, limit);
    }

    private Measured inBin(Polynomial sum, CorrelatorGroup group, NarrowBins.Bin narrow, int bin) {
        Measured value = group.value(sum, narrow, bin);
        return cautious || narrow.pooled() || sum.degree() <= 2
                ? value
                : value.withLessVariance(group.curvature(sum, narrow.means()));
    }

    /** {@code isWhole} says that the formula is the result itself, and no part of it. */
    private Measured value(Formula formula, Function<Formula, Measured> leaves, boolean isWhole) {
        if (!(formula instanceof Formula.Call call)) {
            return leaves.apply(formula);
        }
        List<Measured> operands = new ArrayList<>();
        for (Formula operand : call.operands()) {
            operands.add(value(operand, leaves, false));
        }
        Measured first = operands.get(0);
        Measured last = operands.get(operands.size() - 1);
        if (call.operation() == Operation.POW
                && call.operands().get(1) instanceof Polynomial exponent
                && exponent.degree() == 0) {
            return power(first, exponent.constant(), isWhole);
        }
        return switch (call.operation()) {
            case PLUS -> first.plus(last);
            case MINUS -> first.minus(last);
            case NEGATE -> first.times(-1);
            case TIMES -> first.times(last);
            case OVER -> first.over(divisor(last));
            case SQRT -> power(first, 0.5, isWhole);
            case HYPOT -> power(first.times(first).plus(last.times(last)), 0.5, false);
            default -> {
                if (call.operation() == Operation.LOG || call.operation() == Operation.LOG10) {
                    divisor(first);
                }
                yield Measured.function(values -> applyOrNaN(call.operation(), values), operands);
            }
        };
    }

    private Measured power(Measured base, double exponent, boolean isWhole) {
        if (exponent % 1 != 0 && absent == null && Double.isFinite(base.value())) {
            absent = Roots.whyNone(base);
            limit = absent != null && isWhole && exponent > 0 ? Roots.upperLimit(base, exponent) : Double.NaN;
        }
        return (exponent < 0 ? divisor(base) : base).power(exponent);
    }

    /** Returns the value, and withholds the result if the value is too close to zero to divide by. */
    private Measured divisor(Measured value) {
        if (absent == null && Math.abs(value.significance()) < LEAST_ERRORS_OF_DIVISOR) {
            absent = "What it divides by, or takes the logarithm of, is within " + LEAST_ERRORS_OF_DIVISOR
                    + " errors of zero.";
        }
        return value;
    }

    static double apply(Operation operation, double[] operands) {
        double[] three = Arrays.copyOf(operands, 3);
        return operation.apply(three[0], three[1], three[2]);
    }

    private static double applyOrNaN(Operation operation, double[] operands) {
        try {
            return apply(operation, operands);
        } catch (ArithmeticException tooLargeForBits) {
            return Double.NaN;
        }
    }
}
