package org.vnstream.estimator;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The matrices that turn 1, cos nφ, sin nφ, … into the {@link DualFunctions} of each cell. Row 0 is h_0, and the real
 * and imaginary part of each order follow. For one thread.
 */
final class DualBasis {
    /** The orders that the flow is taken to have, and then those that are only probed. */
    final int[] orders;

    /** How many of them the flow is taken to have. */
    final int modelled;

    final int maxOrder;

    private final List<Acceptance> cells;
    private final double mostNoise;
    private final @Nullable Mixing[] byCell;
    private final Map<List<Double>, Mixing> byIntegrals = new HashMap<>();

    /**
     * What the cells with the same dead sectors share.
     *
     * @param matrix has a column for each modelled row. A probed row adds its own plain function to that. It is null
     *     where no sector is dead, and where the cells are not usable
     */
    @SuppressWarnings("ArrayRecordComponent") // It is told from others by its number.
    record Mixing(int number, double @Nullable [][] matrix, boolean usable) {}

    /** The arguments are those of {@link DualFunctions}. */
    DualBasis(List<Acceptance> cells, List<Integer> orders, List<Integer> probes, double mostNoise) {
        this.cells = List.copyOf(cells);
        this.orders = Stream.concat(orders.stream(), probes.stream())
                .mapToInt(Integer::intValue)
                .toArray();
        this.mostNoise = mostNoise;
        Arrays.stream(this.orders).forEach(Harmonic::requireOrder);
        modelled = orders.size();
        maxOrder = Arrays.stream(this.orders).max().orElse(0);
        byCell = new Mixing[cells.size()];
    }

    /** The efficiency of each particle in its cell. */
    double[] efficiencies(Particles particles) {
        return particles.efficiencies(cells);
    }

    /** The columns of a matrix. After the modelled ones it has as many of zeros as the kernel needs. */
    int width() {
        return (2 * modelled / Kernel.MIXED + 1) * Kernel.MIXED;
    }

    /** The row of Re h_n. That of Im h_n is the next. */
    int row(int n) {
        for (int h = 0; h < orders.length; h++) {
            if (orders[h] == n) {
                return 1 + 2 * h;
            }
        }
        throw new IllegalArgumentException("there is no dual function of order " + n);
    }

    Mixing mixingOf(int cell) {
        Mixing known = byCell[cell];
        if (known == null) {
            Fourier live = cells.get(cell).liveIntegrals(2 * maxOrder);
            int number = byIntegrals.size();
            known = byIntegrals.computeIfAbsent(
                    DoubleStream.concat(Arrays.stream(live.cos), Arrays.stream(live.sin))
                            .boxed()
                            .toList(),
                    unused -> cells.get(cell).hasDeadSector() ? mixing(number, live) : new Mixing(number, null, true));
            byCell[cell] = known;
        }
        return known;
    }

    private Mixing mixing(int number, Fourier live) {
        int columns = 1 + 2 * modelled;
        double[][] gram = new double[1 + 2 * orders.length][columns];
        for (int a = 0; a < gram.length; a++) {
            for (int b = 0; b < columns; b++) {
                gram[a][b] = integral(live, a, b);
            }
        }
        double[][] inverse = Cholesky.inverse(Arrays.copyOf(gram, columns));
        // A whole circle has 2 on the diagonal but for its first entry.
        if (inverse == null || Algebra.trace(inverse) - inverse[0][0] > 2 * (columns - 1) * mostNoise * mostNoise) {
            return new Mixing(number, null, false);
        }
        double[][] matrix = new double[gram.length][];
        for (int row = 0; row < gram.length; row++) {
            double[] factors = row < columns
                    ? Algebra.times(row == 0 ? 1 : 0.5, inverse[row])
                    : Algebra.times(-1, Algebra.times(inverse, gram[row]));
            matrix[row] = Arrays.copyOf(factors, width());
        }
        return new Mixing(number, matrix, true);
    }

    /**
     * The integral, over the live part of the circle, of the product of two of 1, cos nφ, sin nφ, …, which are given by
     * their rows.
     */
    private double integral(Fourier live, int a, int b) {
        int m = a == 0 ? 0 : orders[(a - 1) / 2];
        int n = b == 0 ? 0 : orders[(b - 1) / 2];
        boolean firstIsSine = a > 0 && a % 2 == 0;
        boolean secondIsSine = b > 0 && b % 2 == 0;
        if (firstIsSine == secondIsSine) {
            return (live.cosAt(m - n) + (firstIsSine ? -1 : 1) * live.cos[m + n]) / 2;
        }
        return (live.sin[m + n] + (firstIsSine ? 1 : -1) * live.sinAt(m - n)) / 2;
    }
}
