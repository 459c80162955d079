package org.vnstream.estimator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One loop over some tracks that sums several products at once, which is far quicker than multiplying each out. It adds
 * to a table of complex sums, each with its real part first.
 *
 * @param first the order whose dual function it reads
 * @param second the other order of a pair
 */
record Pass(Kind kind, int first, int second) {
    private static final int MOST_PLAIN_ORDER = 2 * Harmonic.MAX_ORDER;
    private static final int MOST_POWER = 3;

    /** The numbers in a table. */
    static final int WIDTH = 2 * (MOST_PLAIN_ORDER + 1);

    /** Each kind but {@code PLAIN} is the loop of the {@link Kernel} with that name. */
    enum Kind {
        /** Without weights, a product is exp(ikφ) with k the sum of its orders. */
        PLAIN,
        NORMS,
        SQUARES,
        PAIRS
    }

    /** Where a product's sum stands in the table of a pass. A sign of −1 says that it is the conjugate of that. */
    record Entry(Pass pass, int place, int sign) {}

    /** Null for a product that no pass gives. */
    static @Nullable Entry giving(int[] orders, boolean unweighted) {
        if (orders[orders.length - 1] == TrackProducts.PT) {
            return null;
        }
        if (unweighted) {
            int total = Arrays.stream(orders).sum();
            return entry(Kind.PLAIN, 0, 0, Math.abs(total) <= MOST_PLAIN_ORDER ? Math.abs(total) : -1, total);
        }
        int[] distinct =
                Arrays.stream(orders).map(Math::abs).distinct().sorted().toArray();
        int m = distinct[0];
        int excess = excess(orders, m);
        int norms = (factors(orders, m) - Math.abs(excess)) / 2;
        if (distinct.length == 1) {
            int power = Math.abs(excess);
            int slot = power < 2 ? 4 * power + norms - 1 : 2 * (power - 2) + norms;
            return entry(power < 2 ? Kind.NORMS : Kind.SQUARES, m, 0, power + norms <= MOST_POWER ? slot : -1, excess);
        }
        int n = distinct[1];
        int other = excess(orders, n);
        if (distinct.length > 2
                || factors(orders, m) + Math.abs(excess) > 2
                || factors(orders, n) + Math.abs(other) > 2) {
            return null;
        }
        int slot = excess == 0 ? (other == 0 ? 4 : 3) : other == 0 ? 2 : other == excess ? 0 : 1;
        return entry(Kind.PAIRS, m, n, slot, excess == 0 ? other : excess);
    }

    private static @Nullable Entry entry(Kind kind, int first, int second, int slot, int sign) {
        return slot < 0 ? null : new Entry(new Pass(kind, first, second), 2 * slot, sign < 0 ? -1 : 1);
    }

    private static int factors(int[] orders, int n) {
        return (int) Arrays.stream(orders).filter(order -> Math.abs(order) == n).count();
    }

    /** How many more h_n than h_n* there are. h_0 is real, so half of its factors can stand for conjugates. */
    private static int excess(int[] orders, int n) {
        return n == 0
                ? factors(orders, 0) % 2
                : Arrays.stream(orders).filter(order -> Math.abs(order) == n).sum() / n;
    }

    /** Adds the pass's sums over the columns to its table. A plain pass overwrites the columns' weights. */
    void add(Kernel kernel, DualColumns columns, double[] table) {
        switch (kind) {
            case NORMS -> kernel.norms(columns.dual(first), columns.padded(), table);
            case SQUARES -> kernel.squares(columns.dual(first), columns.padded(), table);
            case PAIRS -> kernel.pairs(columns.dual(first), columns.dual(second), columns.padded(), table);
            case PLAIN -> {
                Fourier moments = kernel.moments(
                        MOST_PLAIN_ORDER,
                        columns.weights(),
                        columns.direction.re,
                        columns.direction.im,
                        columns.padded());
                for (int k = 0; k <= MOST_PLAIN_ORDER; k++) {
                    table[2 * k] += moments.cos[k];
                    table[2 * k + 1] += moments.sin[k];
                }
            }
        }
    }
}
