package org.vnstream.analysis.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A function of some means, with its gradient in them, so that arithmetic carries the error along. Two of these can be
 * combined only if they come from the same means. What is undefined is NaN.
 */
public final class Measured {
    /**
     * The step for a numerical slope, as a share of the operand's error. Over so short a step a function is straight,
     * and rounding is still far smaller.
     */
    private static final double STEP = 1e-4;

    private final double value;
    private final double[] gradient;
    private final double[][] covariance;

    private Measured(double value, double[] gradient, double[][] covariance) {
        this.value = value;
        this.gradient = gradient;
        this.covariance = covariance;
    }

    /** Each of some estimates, which have this covariance. */
    static List<Measured> all(double[] values, double[][] covariance) {
        List<Measured> all = new ArrayList<>(values.length);
        for (int i = 0; i < values.length; i++) {
            double[] unit = new double[values.length];
            unit[i] = 1;
            all.add(new Measured(values[i], unit, covariance));
        }
        return all;
    }

    public double value() {
        return value;
    }

    public double error() {
        return Math.sqrt(Math.max(0, covarianceWith(this)));
    }

    /** The value in units of its error. */
    public double significance() {
        return value / error();
    }

    public double covarianceWith(Measured other) {
        double sum = 0;
        for (int i = 0; i < gradient.length; i++) {
            for (int j = 0; gradient[i] != 0 && j < gradient.length; j++) {
                sum += other.gradient[j] == 0 ? 0 : gradient[i] * covariance[i][j] * other.gradient[j];
            }
        }
        return sum;
    }

    public Measured plus(Measured other) {
        return combined(value + other.value, 1, other, 1);
    }

    public Measured minus(Measured other) {
        return combined(value - other.value, 1, other, -1);
    }

    public Measured plus(double constant) {
        return new Measured(value + constant, gradient, covariance);
    }

    public Measured times(double factor) {
        return combined(factor * value, factor, this, 0);
    }

    public Measured times(Measured other) {
        return combined(value * other.value, other.value, other, value);
    }

    public Measured over(Measured other) {
        double ratio = value / other.value;
        return combined(ratio, 1 / other.value, other, -ratio / other.value);
    }

    /** The k-th root, which a negative number does not have. */
    public Measured root(int k) {
        double root = k == 2 ? Math.sqrt(value) : Math.pow(value, 1.0 / k);
        return combined(root, root / (k * value), this, 0);
    }

    /** This to any power that is known exactly. */
    public Measured power(double exponent) {
        return combined(Math.pow(value, exponent), exponent * Math.pow(value, exponent - 1), this, 0);
    }

    /** Any function of some values. Its slopes are taken over a small part of each value's error. */
    public static Measured function(ToDoubleFunction<double[]> function, List<Measured> operands) {
        double[] values = operands.stream().mapToDouble(Measured::value).toArray();
        Measured result = operands.get(0).constant(function.applyAsDouble(values));
        for (int i = 0; i < values.length; i++) {
            double step = STEP * operands.get(i).error();
            double[] above = values.clone();
            double[] below = values.clone();
            above[i] += step;
            below[i] -= step;
            double slope = step == 0 ? 0 : (function.applyAsDouble(above) - function.applyAsDouble(below)) / (2 * step);
            result = result.combined(result.value, 1, operands.get(i), slope);
        }
        return result;
    }

    /**
     * The same value, with a part of its variance taken off that was counted twice. Such a part cannot be more than
     * half, so no more is taken.
     */
    public Measured withLessVariance(double excess) {
        double share = excess / covarianceWith(this);
        return share > 0 ? combined(value, Math.sqrt(1 - Math.min(0.5, share)), this, 0) : this;
    }

    /** A constant, to combine with this. */
    public Measured constant(double number) {
        return new Measured(number, new double[gradient.length], covariance);
    }

    private Measured combined(double result, double byThis, Measured other, double byOther) {
        double[] sum = new double[gradient.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = (gradient[i] == 0 ? 0 : byThis * gradient[i])
                    + (other.gradient[i] == 0 ? 0 : byOther * other.gradient[i]);
        }
        return new Measured(result, sum, covariance);
    }
}
