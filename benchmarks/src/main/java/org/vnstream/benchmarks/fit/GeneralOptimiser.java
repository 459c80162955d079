package org.vnstream.benchmarks.fit;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.MultivariateOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer.Formula;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Commons Math's optimisers on the likelihood of harmonics 2, 3 and 4. Each gets the concave parameters, harmonics that
 * are worked out once, the Q-vector estimate as its start, and a tolerance only as tight as {@link Maxima} asks.
 */
public enum GeneralOptimiser {
    BOBYQA,
    CONJUGATE_GRADIENT,
    NELDER_MEAD,
    POWELL;

    private static final int SIZE = 6;

    /** The density's floor, under which the cost is steep but finite. */
    private static final double FLOOR = 1e-12;

    double[] maximise(float[] phi) {
        double[] x = harmonics(phi);
        double[] start = Arrays.stream(gradient(x, new double[SIZE]))
                .map(slope -> -slope / (2 * phi.length))
                .toArray();
        PointValuePair best = switch (this) {
            case BOBYQA -> run(new BOBYQAOptimizer(2 * SIZE + 1, 5e-3, 1e-4), x, start, SimpleBounds.unbounded(SIZE));
            case CONJUGATE_GRADIENT ->
                run(
                        new NonLinearConjugateGradientOptimizer(
                                Formula.POLAK_RIBIERE, new SimpleValueChecker(-1, 1e-3), 1e-8, 1e-5, 5e-4),
                        x,
                        start,
                        new ObjectiveFunctionGradient(theta -> gradient(x, theta)));
            case NELDER_MEAD -> run(new SimplexOptimizer(-1, 2e-5), x, start, new NelderMeadSimplex(SIZE, 3e-3));
            case POWELL -> run(new PowellOptimizer(1e-12, 1e-4, 1e-3, 1e-5), x, start);
        };
        return best.getPoint();
    }

    private static PointValuePair run(
            MultivariateOptimizer optimizer, double[] x, double[] start, OptimizationData... own) {
        Stream<OptimizationData> common = Stream.of(
                new ObjectiveFunction(theta -> cost(x, theta)),
                GoalType.MINIMIZE,
                new InitialGuess(start),
                MaxEval.unlimited());
        return optimizer.optimize(Stream.concat(common, Stream.of(own)).toArray(OptimizationData[]::new));
    }

    /** 2 cos nφ and 2 sin nφ, particle after particle. */
    private static double[] harmonics(float[] phi) {
        double[] x = new double[SIZE * phi.length];
        for (int i = 0; i < phi.length; i++) {
            double cos = Math.cos(phi[i]);
            double sin = Math.sin(phi[i]);
            double re = 2 * cos;
            double im = 2 * sin;
            for (int k = SIZE * i; k < SIZE * (i + 1); k += 2) {
                x[k] = re * cos - im * sin;
                x[k + 1] = re * sin + im * cos;
                re = x[k];
                im = x[k + 1];
            }
        }
        return x;
    }

    private static double cost(double[] x, double[] theta) {
        double sum = 0;
        for (int first = 0; first < x.length; first += SIZE) {
            sum -= Math.log(density(x, first, theta));
        }
        return sum;
    }

    private static double[] gradient(double[] x, double[] theta) {
        double[] sum = new double[SIZE];
        for (int first = 0; first < x.length; first += SIZE) {
            double inverse = 1 / density(x, first, theta);
            for (int k = 0; k < SIZE; k++) {
                sum[k] -= x[first + k] * inverse;
            }
        }
        return sum;
    }

    private static double density(double[] x, int first, double[] theta) {
        double sum = 1;
        for (int k = 0; k < SIZE; k++) {
            sum += x[first + k] * theta[k];
        }
        return sum > FLOOR ? sum : FLOOR;
    }
}
