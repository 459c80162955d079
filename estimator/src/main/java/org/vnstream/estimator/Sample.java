package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One event as the kernel wants it, with weights of mean 1, and the sums over it at a current density f. */
final class Sample {
    /** A running product is emptied into a logarithm this far from 1, long before it could overflow. */
    private static final double LARGE_PRODUCT = 1e100;

    private final Kernel kernel;
    private double[] cos = {};
    private double[] sin = {};
    private double[] weight = {};
    private double[] inverse = {};
    private double[] term = {};
    private int size;
    private int padded;
    private boolean equalWeights;
    private double meanWeight;

    /** Set where the likelihood is conditional and there are several cells. */
    final @Nullable CellTerm cells;

    private Fourier density = new Fourier(0);

    Sample(Kernel kernel) {
        this(kernel, null);
    }

    Sample(Kernel kernel, @Nullable CellTerm cells) {
        this.kernel = kernel;
        this.cells = cells;
    }

    /** Takes at least one particle, and divides each weight by the efficiency of its cell, unless no cells are given. */
    void load(Particles particles, List<Acceptance> acceptance) {
        size = particles.size();
        padded = Kernel.padded(size);
        cos = particles.cosines(kernel);
        sin = particles.sines(kernel);
        if (weight.length < padded) {
            weight = new double[cos.length];
            inverse = new double[cos.length];
            term = new double[cos.length];
        }
        Arrays.fill(weight, size, padded, 0);
        double[] given = particles.weights();
        equalWeights = acceptance.isEmpty() && allEqual(given);
        if (equalWeights) {
            meanWeight = given[0];
            Arrays.fill(weight, 0, size, 1);
        } else {
            normalise(particles, acceptance);
        }
        if (cells != null) {
            cells.load(particles, weight);
        }
    }

    private void normalise(Particles particles, List<Acceptance> acceptance) {
        double[] given = particles.weights();
        // Dividing by the largest weight first keeps the sum finite.
        double largest = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            largest = given[i] > largest ? given[i] : largest;
        }
        for (int i = 0; i < size; i++) {
            weight[i] = given[i] / largest;
        }
        if (!acceptance.isEmpty()) {
            double[] efficiencies = particles.efficiencies(acceptance);
            for (int i = 0; i < size; i++) {
                weight[i] /= efficiencies[i];
            }
        }
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += weight[i];
        }
        equalWeights = allEqual(weight);
        double scale = size / sum;
        for (int i = 0; i < size; i++) {
            weight[i] *= scale;
        }
        meanWeight = largest / scale;
    }

    private boolean allEqual(double[] values) {
        return Arrays.mismatch(values, 0, size - 1, values, 1, size) < 0;
    }

    /** The multiplicity, which is also the sum of the weights. */
    int size() {
        return size;
    }

    boolean equalWeights() {
        return equalWeights;
    }

    /** Σ w^p e^(ikφ) for p = 1..maxPower. */
    QVectors qVectors(int order, int maxPower) {
        Fourier[] byPower = new Fourier[maxPower];
        for (int p = 0; p < maxPower; p++) {
            if (p > 0 && equalWeights) {
                byPower[p] = byPower[0];
                continue;
            }
            System.arraycopy(weight, 0, term, 0, padded);
            for (int factor = 0; factor < p; factor++) {
                for (int i = 0; i < padded; i++) {
                    term[i] *= weight[i];
                }
            }
            byPower[p] = kernel.moments(order, term, cos, sin, padded);
        }
        return new QVectors(byPower, meanWeight);
    }

    /** Goes to a density, and says whether it is positive at every particle. The sums below need it to be. */
    boolean jumpTo(Fourier series) {
        Arrays.fill(inverse, 0, padded, 1);
        return moveTo(series) < 1;
    }

    /** Goes to a density, and returns the largest share of the one before that a particle loses. */
    double moveTo(Fourier series) {
        density = series;
        return kernel.invert(series, cos, sin, inverse, padded);
    }

    /** The moments of w / f², which give the gradient and the Hessian. */
    Fourier curvature(int order) {
        for (int i = 0; i < padded; i++) {
            term[i] = weight[i] * inverse[i] * inverse[i];
        }
        return kernel.moments(order, term, cos, sin, padded);
    }

    /** The moments of w² / f², which give the variance of the gradient. */
    Fourier scatter(int order) {
        for (int i = 0; i < padded; i++) {
            term[i] = weight[i] * inverse[i] * weight[i] * inverse[i];
        }
        return kernel.moments(order, term, cos, sin, padded);
    }

    /** Σ w log f, and the cells' term. */
    double logLikelihood() {
        double own = -(equalWeights ? logOfProduct(inverse, size) : kernel.sumOfLogs(weight, inverse, padded));
        return cells == null ? own : own + cells.logLikelihood(density);
    }

    /** Σ log x, which takes one logarithm for most events. */
    private static double logOfProduct(double[] x, int count) {
        double sum = 0;
        double product = 1;
        int i = 0;
        for (; i < count - 3; i += 4) {
            product *= (x[i] * x[i + 1]) * (x[i + 2] * x[i + 3]);
            if (product > LARGE_PRODUCT || product < 1 / LARGE_PRODUCT) {
                sum += Math.log(product);
                product = 1;
            }
        }
        for (; i < count; i++) {
            product *= x[i];
        }
        return sum + Math.log(product);
    }
}
