package org.vnstream.estimator;

import java.util.Arrays;

/** The dual functions of some tracks whose cells have the same dead sectors, side by side as the kernel wants them. */
final class DualColumns {
    /** The most tracks at a time. With so few, the columns stay in the processor's caches however large the event. */
    static final int LENGTH = 512;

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

    /** The modelled functions, in the order of the matrix's columns, and then zeros. */
    private final double[][] modelled;

    private Column[] duals;
    private int padded;

    DualColumns(DualBasis basis, Kernel kernel) {
        this.basis = basis;
        this.kernel = kernel;
        plain = new Column[basis.maxOrder + 2];
        mixed = new Column[plain.length];
        Arrays.setAll(plain, n -> new Column());
        Arrays.setAll(mixed, n -> new Column());
        duals = plain;
        modelled = new double[basis.width()][];
        Arrays.fill(modelled, ZEROS.re);
        modelled[0] = weights();
        for (int h = 0; h < basis.modelled; h++) {
            modelled[1 + 2 * h] = plain[basis.orders[h]].re;
            modelled[2 + 2 * h] = plain[basis.orders[h]].im;
        }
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
        kernel.raise(plain, matrix == null ? maxOrder : basis.maxOrder, direction, padded);
        duals = matrix == null ? plain : mixed;
        if (matrix != null) {
            mix(ZEROS.re, matrix[0], mixed[0].re);
            for (int h = 0; h < basis.orders.length; h++) {
                int n = basis.orders[h];
                Column start = h < basis.modelled ? ZEROS : plain[n];
                mix(start.re, matrix[1 + 2 * h], mixed[n].re);
                mix(start.im, matrix[2 + 2 * h], mixed[n].im);
            }
        }
    }

    /** Adds the modelled functions to a start, with the factors of a row of the matrix. */
    private void mix(double[] start, double[] factors, double[] sum) {
        for (int from = 0; from < modelled.length; from += Kernel.MIXED) {
            kernel.mix(from == 0 ? start : sum, modelled, factors, from, sum, padded);
        }
    }
}
