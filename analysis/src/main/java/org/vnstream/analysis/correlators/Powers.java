package org.vnstream.analysis.correlators;

import org.vnstream.estimator.InnerProduct;

/** One order's h for each track, with h² and |h|². Every sum over tracks is an inner product of such rows. It is refilled for every event. */
final class Powers {
    double[] re = {};
    double[] im = {};
    double[] squareRe = {};
    double[] squareIm = {};
    double[] norm = {};
    private int size;

    /** Each step is a plain loop, which the compiler turns into vector instructions. */
    void load(double[] real, double[] imaginary, int count) {
        re = real;
        im = imaginary;
        size = count;
        if (norm.length < count) {
            squareRe = new double[2 * count];
            squareIm = new double[2 * count];
            norm = new double[2 * count];
        }
        square(real, imaginary, squareRe, squareIm, norm, count);
    }

    private static void square(double[] x, double[] y, double[] re, double[] im, double[] norm, int count) {
        for (int i = 0; i < count; i++) {
            double real = x[i];
            double imaginary = y[i];
            re[i] = real * real - imaginary * imaginary;
            im[i] = 2 * real * imaginary;
            norm[i] = real * real + imaginary * imaginary;
        }
    }

    /** Σ u h. */
    Complex times(double[] u) {
        return new Complex(InnerProduct.of(u, re, size), InnerProduct.of(u, im, size));
    }

    /** Σ u h². */
    Complex squareTimes(double[] u) {
        return new Complex(InnerProduct.of(u, squareRe, size), InnerProduct.of(u, squareIm, size));
    }

    /** Σ u |h|². */
    double normTimes(double[] u) {
        return InnerProduct.of(u, norm, size);
    }

    /** Σ (x + i y) h. */
    Complex times(double[] x, double[] y) {
        return times(x).plus(1, times(y).times(Complex.I));
    }

    /** The sums over distinct tracks. {@code ones} has a 1 for each, and {@code room} is overwritten. */
    Tuples tuples(double[] ones, double[] room) {
        for (int i = 0; i < size; i++) {
            room[i] = norm[i] * norm[i];
        }
        // Σ h^a h*^b by a − b, and then by b.
        Complex[][] sums = {
            {
                Complex.ZERO,
                new Complex(normTimes(ones), 0),
                new Complex(normTimes(norm), 0),
                new Complex(normTimes(room), 0)
            },
            {times(ones), times(norm), times(room)},
            {squareTimes(ones), squareTimes(norm)},
            {times(squareRe, squareIm)}
        };
        return new Tuples((a, b) -> sums[a - b][b]);
    }
}
