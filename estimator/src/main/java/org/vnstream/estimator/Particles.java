package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The azimuths and weights of one event. To fit many events without allocating, {@link #clear} and refill one of these.
 * A particle of weight 0 carries no information and is left out.
 */
public final class Particles {
    private double[] phi = {};
    private double[] weight = {};
    private int[] cell = {};
    private double[] cos = {};
    private double[] sin = {};
    private double[] efficiency = {};
    /** The cells that the efficiencies are of. Empty while they are not known. */
    private List<Acceptance> efficienciesOf = List.of();

    private int withEfficiencies;
    private int size;
    private int withUnitVectors;

    /** Particles of equal weight. */
    public static Particles of(double... phi) {
        Particles particles = new Particles();
        for (double angle : phi) {
            particles.add(angle, 1);
        }
        return particles;
    }

    /** Weighted particles. */
    public static Particles of(double[] phi, double[] weights) {
        if (phi.length != weights.length) {
            throw new IllegalArgumentException(phi.length + " angles but " + weights.length + " weights");
        }
        Particles particles = new Particles();
        for (int i = 0; i < phi.length; i++) {
            particles.add(phi[i], weights[i]);
        }
        return particles;
    }

    /** Adds a particle. Any finite angle is wrapped into [0, 2π). */
    public void add(double angle, double particleWeight) {
        add(angle, particleWeight, 0);
    }

    /** Adds a particle that was seen in one of the cells of {@link FlowFitter#inCells}. */
    public void add(double angle, double particleWeight, int cellIndex) {
        if (!(particleWeight > 0 && particleWeight <= Double.MAX_VALUE)) {
            if (particleWeight == 0) {
                return;
            }
            throw new IllegalArgumentException("a weight must be finite and not negative, not " + particleWeight);
        }
        makeRoom(size + 1);
        phi[size] = Azimuth.wrap(angle);
        cell[size] = cellIndex;
        weight[size++] = particleWeight;
    }

    /** Adds particles of weight 1, faster than one by one. If an angle is not finite, none is added. */
    public void addAll(float[] angles) {
        int end = size + angles.length;
        makeRoom(end);
        for (int i = size + Kernel.DEFAULT.widen(angles, phi, size); i < end; i++) {
            phi[i] = Azimuth.wrap(phi[i]);
        }
        Arrays.fill(weight, size, end, 1);
        Arrays.fill(cell, size, end, 0);
        size = end;
    }

    private void makeRoom(int count) {
        if (count > phi.length) {
            phi = Arrays.copyOf(phi, Kernel.padded(Math.max(count, 2 * phi.length)));
            weight = Arrays.copyOf(weight, phi.length);
            cell = Arrays.copyOf(cell, phi.length);
        }
    }

    /**
     * Replaces the particles by the first {@code count} of some that have been checked: their angles are in [0, 2π), and
     * their weights and efficiencies above 0. A fit in the same cells need not look the efficiencies up again.
     */
    public void refill(
            int count, double[] angles, double[] weights, int[] indices, double[] seen, List<Acceptance> cells) {
        clear();
        makeRoom(count);
        efficiency = efficiency.length < count ? new double[phi.length] : efficiency;
        System.arraycopy(angles, 0, phi, 0, count);
        System.arraycopy(weights, 0, weight, 0, count);
        System.arraycopy(indices, 0, cell, 0, count);
        System.arraycopy(seen, 0, efficiency, 0, count);
        efficienciesOf = cells;
        withEfficiencies = count;
        size = count;
    }

    /** Removes every particle and keeps the arrays. */
    public void clear() {
        size = 0;
        withUnitVectors = 0;
        withEfficiencies = 0;
    }

    /** The multiplicity. */
    public int size() {
        return size;
    }

    /** The azimuth of particle i, in [0, 2π). */
    public double phi(int i) {
        return phi[Objects.checkIndex(i, size)];
    }

    /** The weight of particle i. */
    public double weight(int i) {
        return weight[Objects.checkIndex(i, size)];
    }

    /** The cell of particle i: 0 unless it was given one. */
    public int cell(int i) {
        return cell[Objects.checkIndex(i, size)];
    }

    /** cos φ of particle i, which a fit has already worked out. */
    public double cos(int i) {
        return cosines(Kernel.DEFAULT)[Objects.checkIndex(i, size)];
    }

    /** sin φ of particle i. */
    public double sin(int i) {
        return sines(Kernel.DEFAULT)[Objects.checkIndex(i, size)];
    }

    double[] cosines(Kernel kernel) {
        if (withUnitVectors != size) {
            findUnitVectors(kernel);
        }
        return cos;
    }

    double[] sines(Kernel kernel) {
        if (withUnitVectors != size) {
            findUnitVectors(kernel);
        }
        return sin;
    }

    /** Each particle's efficiency in its cell. They are kept, since both the fit and the dual functions need them. */
    double[] efficiencies(List<Acceptance> cells) {
        if (withEfficiencies != size || !efficienciesOf.equals(cells)) {
            efficiency = efficiency.length < size ? new double[phi.length] : efficiency;
            for (int i = 0; i < size; i++) {
                efficiency[i] = cells.get(cell[i]).efficiencyOfWrapped(phi[i]);
            }
            efficienciesOf = cells;
            withEfficiencies = size;
        }
        return efficiency;
    }

    double[] weights() {
        return weight;
    }

    private void findUnitVectors(Kernel kernel) {
        if (cos.length < phi.length) {
            cos = new double[phi.length];
            sin = new double[phi.length];
        }
        // The padding repeats a real particle, so that a density is positive there whenever it is at the particles.
        int padded = Kernel.padded(size);
        Arrays.fill(phi, size, padded, phi[0]);
        kernel.unitVectors(phi, cos, sin, padded);
        withUnitVectors = size;
    }
}
