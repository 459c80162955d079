package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gives each track the numbers that stand for w and w·exp(inφ) in a correlator, also where sectors are dead. With
 * b = (1, cos nφ, sin nφ, …) over some orders and G = ∫ b bᵀ over the live part of the circle, they are G⁻¹ b(φ) / g(φ).
 * Their sums over an event have the means N and N·V_n exactly, if the flow has no other orders. Without a dead sector
 * they are the weights 1/g. For one thread.
 */
public final class DualFunctions {
    private final DualBasis basis;
    private final DualColumns columns;

    /** By the rows of the basis. */
    private final double[][] values;

    private int leftOut;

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
        basis = new DualBasis(cells, orders, probes, mostNoise);
        columns = new DualColumns(basis, Kernel.DEFAULT);
        values = new double[1 + 2 * basis.orders.length][0];
    }

    /** Works them out for the particles of an event, none of which may lie in a dead sector. */
    public void load(Particles particles) {
        Arrays.setAll(values, row -> new double[Kernel.padded(particles.size())]);
        leftOut = 0;
        IntStream.range(0, particles.size())
                .boxed()
                .collect(Collectors.groupingBy(track -> basis.mixingOf(particles.cell(track))))
                .forEach((mixing, tracks) -> {
                    if (mixing.usable()) {
                        load(
                                particles,
                                tracks.stream().mapToInt(Integer::intValue).toArray(),
                                mixing);
                    } else {
                        leftOut += tracks.size();
                    }
                });
    }

    private void load(Particles particles, int[] tracks, DualBasis.Mixing mixing) {
        for (int from = 0; from < tracks.length; from += DualColumns.LENGTH) {
            int count = Math.min(DualColumns.LENGTH, tracks.length - from);
            columns.gather(particles, false, tracks, from, count);
            columns.findDuals(mixing, basis.maxOrder);
            for (int row = 0; row < values.length; row++) {
                DualColumns.Column dual = columns.dual(row == 0 ? 0 : basis.orders[(row - 1) / 2]);
                double[] part = row == 0 || row % 2 == 1 ? dual.re : dual.im;
                for (int i = 0; i < count; i++) {
                    values[row][tracks[from + i]] = part[i];
                }
            }
        }
    }

    /** h_0 of each particle. The arrays may end in some zeros, are to be read only, and hold until the next event. */
    public double[] weights() {
        return values[0];
    }

    /** Re h_n of each particle. */
    public double[] real(int n) {
        return values[basis.row(n)];
    }

    /** Im h_n of each particle. */
    public double[] imaginary(int n) {
        return values[basis.row(n) + 1];
    }

    /** The particles of the event whose cell is too noisy. */
    public int leftOut() {
        return leftOut;
    }
}
