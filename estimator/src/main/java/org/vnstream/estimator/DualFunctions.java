package org.vnstream.estimator;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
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
    private final boolean uniform;
    private final boolean dead;
    private final @Nullable Mixing[] mixings;
    /** Cells with the same dead sectors share one. */
    private final Map<List<Double>, Mixing> byIntegrals = new HashMap<>();
    /** h_0, and then the real and imaginary part of each order. */
    private final double[][] values;
    /** The same for the tracks of one mixing, side by side, and a row to work in. */
    private final double[][] gathered;

    private int leftOut;

    /** The matrix that turns 1, cos nφ, sin nφ, … into the dual functions, and the event's tracks that it applies to. */
    private static final class Mixing {
        /** Null where they are the same. */
        final double @Nullable [][] matrix;

        final boolean usable;
        int[] tracks = new int[16];
        int count;

        Mixing(double @Nullable [][] matrix, boolean usable) {
            this.matrix = matrix;
            this.usable = usable;
        }
    }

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
        uniform = cells.stream().allMatch(Acceptance::isUniform);
        dead = cells.stream().anyMatch(Acceptance::hasDeadSector);
        values = new double[1 + 2 * this.orders.length][0];
        gathered = new double[modelled + 1][0];
    }

    /** Works them out for the particles of an event, none of which may lie in a dead sector. */
    public void load(Particles particles) {
        int size = particles.size();
        int padded = Kernel.padded(size);
        if (values[0].length < padded) {
            int room = Math.max(padded, 2 * values[0].length);
            Arrays.setAll(values, row -> new double[room]);
            Arrays.setAll(gathered, row -> new double[room]);
        }
        for (double[] row : values) {
            Arrays.fill(row, size, padded, 0);
        }
        leftOut = 0;
        if (size > 0) {
            findPlain(particles, size);
        }
        for (int i = 0; dead && i < size; i++) {
            Mixing mixing = mixingOf(particles.cell(i));
            if (mixing.count == mixing.tracks.length) {
                mixing.tracks = Arrays.copyOf(mixing.tracks, 2 * mixing.count);
            }
            mixing.tracks[mixing.count++] = i;
        }
        byIntegrals.values().forEach(this::apply);
    }

    /** h_0 of each particle. The arrays are {@linkplain TrackSums#padded padded}, are to be read only, and hold until the next. */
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
        if (rowOrNone(n) < 0) {
            throw new IllegalArgumentException("there is no dual function of order " + n);
        }
        return rowOrNone(n);
    }

    private int rowOrNone(int n) {
        for (int h = 0; h < orders.length; h++) {
            if (orders[h] == n) {
                return 1 + 2 * h;
            }
        }
        return -1;
    }

    /** Each step is a plain loop over the tracks, which the compiler turns into vector instructions. */
    private void findPlain(Particles particles, int size) {
        double[] re = values[0];
        System.arraycopy(particles.weights(), 0, re, 0, size);
        if (!uniform) {
            double[] efficiencies = particles.efficiencies(cells);
            for (int i = 0; i < size; i++) {
                re[i] /= efficiencies[i];
            }
        }
        double[] im = gathered[1];
        Arrays.fill(im, 0, size, 0);
        for (int n = 1; n <= maxOrder; n++) {
            int row = rowOrNone(n);
            double[] nextRe = row < 0 ? gathered[0] : values[row];
            double[] nextIm = row < 0 ? gathered[1] : values[row + 1];
            turn(re, im, particles.cosines(Kernel.DEFAULT), particles.sines(Kernel.DEFAULT), nextRe, nextIm, size);
            re = nextRe;
            im = nextIm;
        }
    }

    private static void turn(
            double[] re, double[] im, double[] cos, double[] sin, double[] nextRe, double[] nextIm, int size) {
        for (int i = 0; i < size; i++) {
            double x = re[i];
            double y = im[i];
            nextRe[i] = x * cos[i] - y * sin[i];
            nextIm[i] = x * sin[i] + y * cos[i];
        }
    }

    private void apply(Mixing mixing) {
        int count = mixing.count;
        mixing.count = 0;
        leftOut += mixing.usable ? 0 : count;
        double[][] matrix = mixing.matrix;
        if (count == 0 || (matrix == null && mixing.usable)) {
            return;
        }
        for (int row = 0; row < modelled; row++) {
            gather(values[row], mixing.tracks, gathered[row], count);
        }
        double[] mixed = gathered[modelled];
        for (int row = 0; row < values.length; row++) {
            if (row < modelled || matrix == null) {
                Arrays.fill(mixed, 0, count, 0);
            } else {
                gather(values[row], mixing.tracks, mixed, count);
            }
            for (int column = 0; matrix != null && column < modelled; column++) {
                addMultiple(matrix[row][column], gathered[column], mixed, count);
            }
            for (int k = 0; k < count; k++) {
                values[row][mixing.tracks[k]] = mixed[k];
            }
        }
    }

    private static void gather(double[] from, int[] tracks, double[] to, int count) {
        for (int k = 0; k < count; k++) {
            to[k] = from[tracks[k]];
        }
    }

    private static void addMultiple(double factor, double[] from, double[] to, int count) {
        for (int k = 0; k < count; k++) {
            to[k] += factor * from[k];
        }
    }

    private Mixing mixingOf(int cell) {
        Mixing known = mixings[cell];
        if (known == null) {
            Fourier live = cells.get(cell).liveIntegrals(2 * maxOrder);
            known = byIntegrals.computeIfAbsent(
                    DoubleStream.concat(Arrays.stream(live.cos), Arrays.stream(live.sin))
                            .boxed()
                            .toList(),
                    unused -> cells.get(cell).hasDeadSector() ? mixing(live) : new Mixing(null, true));
            mixings[cell] = known;
        }
        return known;
    }

    private Mixing mixing(Fourier live) {
        double[][] gram = new double[values.length][modelled];
        for (int a = 0; a < values.length; a++) {
            for (int b = 0; b < modelled; b++) {
                gram[a][b] = integral(live, a, b);
            }
        }
        double[][] inverse = Cholesky.inverse(Arrays.copyOf(gram, modelled));
        // A whole circle has 2 on the diagonal but for its first entry.
        if (inverse == null || Algebra.trace(inverse) - inverse[0][0] > 2 * (modelled - 1) * mostNoise * mostNoise) {
            return new Mixing(null, false);
        }
        double[][] matrix = new double[values.length][];
        for (int row = 0; row < values.length; row++) {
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
