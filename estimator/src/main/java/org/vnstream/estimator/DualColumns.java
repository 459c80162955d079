package org.vnstream.estimator;

import java.util.Arrays;

/** The dual functions of some tracks whose cells have the same dead sectors, side by side as the kernel wants them. */
final class DualColumns {
    /** The most tracks at a time. With so few, the columns that are in use stay in the processor's first cache. */
    static final int LENGTH = 256;

    private static final Column ZEROS = new Column();

    /** A complex number for each track. */
    static final class Column {
        final double[] re = new double[LENGTH];
        final double[] im = new double[LENGTH];
    }

    /** exp(iφ). */
    final Column direction = new Column();

    private final DualBasis basis;
    private final Kernel kernel;

    /** By order, w·exp(inφ) / g. */
    private final Column[] plain;

    private final Column[] mixed;
    private final double[] unusedSum = new double[2];
    private Column[] duals;
    private int padded;

    DualColumns(DualBasis basis, Kernel kernel) {
        this.basis = basis;
        this.kernel = kernel;
        plain = new Column[basis.maxOrder + 1];
        mixed = new Column[plain.length];
        Arrays.setAll(plain, n -> new Column());
        Arrays.setAll(mixed, n -> new Column());
        duals = plain;
    }

    /** The tracks, and after them as many of weight 0 as the kernel needs. */
    int padded() {
        return padded;
    }

    /** w / g of each track. */
    double[] weights() {
        return plain[0].re;
    }

    /** h_n, for an order of the basis or 0. */
    Column dual(int n) {
        return duals[n];
    }

    /** Takes {@code count} of the listed tracks, from an index of the list on. */
    void gather(Particles particles, boolean unweighted, int[] tracks, int from, int count) {
        padded = Kernel.padded(count);
        double[] cos = particles.cosines(kernel);
        double[] sin = particles.sines(kernel);
        for (int i = 0; i < count; i++) {
            direction.re[i] = cos[tracks[from + i]];
            direction.im[i] = sin[tracks[from + i]];
        }
        double[] weights = weights();
        if (unweighted) {
            Arrays.fill(weights, 0, count, 1);
        } else {
            double[] given = particles.weights();
            double[] efficiencies = basis.efficiencies(particles);
            for (int i = 0; i < count; i++) {
                weights[i] = given[tracks[from + i]] / efficiencies[tracks[from + i]];
            }
        }
        Arrays.fill(weights, count, padded, 0);
    }

    /** Works out the dual functions of the gathered tracks, at least up to an order. */
    void findDuals(DualBasis.Mixing mixing, int maxOrder) {
        double[][] matrix = mixing.matrix();
        for (int n = 1; n <= (matrix == null ? maxOrder : basis.maxOrder); n++) {
            kernel.multiply(plain[n - 1], direction, 1, plain[n], padded, unusedSum, 0);
        }
        duals = matrix == null ? plain : mixed;
        if (matrix != null) {
            mix(matrix[0], ZEROS.re, ZEROS, mixed[0]);
            for (int h = 0; h < basis.orders.length; h++) {
                int n = basis.orders[h];
                mix(matrix[1 + 2 * h], matrix[2 + 2 * h], h < basis.modelled ? ZEROS : plain[n], mixed[n]);
            }
        }
    }

    /** Adds the modelled functions to a start, with the factors of two rows of the matrix. */
    private void mix(double[] re, double[] im, Column start, Column sum) {
        kernel.addMapped(start, plain[0], re[0], 0, im[0], 0, sum, padded);
        for (int h = 0, k = 1; h < basis.modelled; h++, k += 2) {
            kernel.addMapped(sum, plain[basis.orders[h]], re[k], re[k + 1], im[k], im[k + 1], sum, padded);
        }
    }
}
