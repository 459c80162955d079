package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each track the numbers that stand for w and w·exp(inφ) in a correlator, also where sectors are dead. With
 * b = (1, cos nφ, sin nφ, …) over some orders and G = ∫ b bᵀ over the live part of the circle, they are G⁻¹ b(φ) / g(φ).
 * Their sums over an event have the means N and N·V_n exactly, if the flow has no other orders. Without a dead sector
 * they are the weights 1/g. For one thread.
 */
public final class DualFunctions {
    private final List<Acceptance> cells;
    private final int[] orders;
    private final int modelled;
    private final int maxOrder;
    private final double mostNoise;
    private final @Nullable Mixing[] mixings;
    private final double[] powerRe = new double[Harmonic.MAX_ORDER + 1];
    private final double[] powerIm = new double[Harmonic.MAX_ORDER + 1];
    private final double[] plain;

    /** h_0, and then the real and imaginary part of each order. */
    private final double[][] values;

    private int leftOut;

    /** The matrix that turns 1, cos nφ, sin nφ, … into the dual functions. Null where they are the same. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Mixing(double @Nullable [][] matrix, boolean usable) {}

    /**
     * Prepares them.
     *
     * @param cells the acceptance of each cell that a particle may be in
     * @param orders those that the flow is taken to have
     * @param probes other orders. What they hold of the first through a dead sector is taken out, so their mean is 0
     *     unless the flow has them after all
     * @param mostNoise a cell whose dead sectors would raise the noise by more than this factor gives its tracks zeros
     */
    public DualFunctions(List<Acceptance> cells, List<Integer> orders, List<Integer> probes, double mostNoise) {
        this.cells = List.copyOf(cells);
        this.orders = Stream.concat(orders.stream(), probes.stream())
                .mapToInt(Integer::intValue)
                .toArray();
        this.mostNoise = mostNoise;
        Arrays.stream(this.orders).forEach(Harmonic::requireOrder);
        modelled = 1 + 2 * orders.size();
        maxOrder = Arrays.stream(this.orders).max().orElse(0);
        mixings = new Mixing[cells.size()];
        plain = new double[1 + 2 * this.orders.length];
        values = new double[plain.length][0];
    }

    /** Works them out for the particles of an event, none of which may lie in a dead sector. */
    public void load(Particles particles) {
        int size = particles.size();
        if (values[0].length < size) {
            Arrays.setAll(values, row -> new double[Math.max(size, 2 * values[row].length)]);
        }
        leftOut = 0;
        for (int i = 0; i < size; i++) {
            Mixing mixing = mixingOf(particles.cell(i));
            Acceptance cell = cells.get(particles.cell(i));
            double weight =
                    cell.isUniform() ? particles.weight(i) : particles.weight(i) / cell.efficiency(particles.phi(i));
            leftOut += mixing.usable ? 0 : 1;
            findPlain(mixing.usable ? weight : 0, particles.cos(i), particles.sin(i));
            double[][] matrix = mixing.matrix;
            for (int row = 0; row < plain.length; row++) {
                values[row][i] = matrix == null
                        ? plain[row]
                        : Algebra.dot(matrix[row], plain) + (row < modelled ? 0 : plain[row]);
            }
        }
    }

    /** h_0 of each particle. The arrays are longer than the event, are to be read only, and hold until the next. */
    public double[] weights() {
        return values[0];
    }

    /** Re h_n of each particle. */
    public double[] real(int n) {
        return values[row(n)];
    }

    /** Im h_n of each particle. */
    public double[] imaginary(int n) {
        return values[row(n) + 1];
    }

    /** The particles of the event whose cell is too noisy. */
    public int leftOut() {
        return leftOut;
    }

    private int row(int n) {
        for (int h = 0; h < orders.length; h++) {
            if (orders[h] == n) {
                return 1 + 2 * h;
            }
        }
        throw new IllegalArgumentException("there is no dual function of order " + n);
    }

    private void findPlain(double weight, double cos, double sin) {
        double re = weight;
        double im = 0;
        for (int k = 1; k <= maxOrder; k++) {
            double next = re * cos - im * sin;
            im = re * sin + im * cos;
            re = next;
            powerRe[k] = re;
            powerIm[k] = im;
        }
        plain[0] = weight;
        for (int h = 0; h < orders.length; h++) {
            plain[1 + 2 * h] = powerRe[orders[h]];
            plain[2 + 2 * h] = powerIm[orders[h]];
        }
    }

    private Mixing mixingOf(int cell) {
        Mixing known = mixings[cell];
        if (known == null) {
            known = cells.get(cell).hasDeadSector()
                    ? mixing(cells.get(cell).liveIntegrals(2 * maxOrder))
                    : new Mixing(null, true);
            mixings[cell] = known;
        }
        return known;
    }

    private Mixing mixing(Fourier live) {
        double[][] gram = new double[plain.length][modelled];
        for (int a = 0; a < plain.length; a++) {
            for (int b = 0; b < modelled; b++) {
                gram[a][b] = integral(live, a, b);
            }
        }
        double[][] inverse = Cholesky.inverse(Arrays.copyOf(gram, modelled));
        // A whole circle has 2 on the diagonal but for its first entry.
        if (inverse == null || Algebra.trace(inverse) - inverse[0][0] > 2 * (modelled - 1) * mostNoise * mostNoise) {
            return new Mixing(null, false);
        }
        double[][] matrix = new double[plain.length][];
        for (int row = 0; row < plain.length; row++) {
            matrix[row] = row < modelled
                    ? Algebra.times(row == 0 ? 1 : 0.5, inverse[row])
                    : Algebra.times(-1, Algebra.times(inverse, gram[row]));
        }
        return new Mixing(matrix, true);
    }

    /** Of the product of two of 1, cos nφ, sin nφ, …, by their rows. */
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
