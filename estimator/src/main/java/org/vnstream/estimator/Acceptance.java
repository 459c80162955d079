package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** A detector's efficiency g as a function of azimuth. A fit depends on its shape alone. */
public final class Acceptance {
    /** The most sectors in a table. */
    private static final int MAX_SECTORS = 3600;

    /** Edges that agree to this, in radians, are the same edge: tables are saved with few digits. */
    private static final double SAME_EDGE = 5e-3;

    /** A live sector under this share of the best one would give a weight that swamps any event. */
    private static final double LEAST_EFFICIENCY = 1e-9;

    /** An index has at least this many equal arcs, unless the sectors are equal. */
    private static final int LEAST_INDEX_ARCS = 360;

    /** An angle is placed to one part in 2¹⁰ of an arc, and the arc's first and last part are left to the search. */
    private static final int PART_BITS = 10;

    private static final int LAST_PART = (1 << PART_BITS) - 1;

    private static final Acceptance UNIFORM = new Acceptance(phi -> 1, new double[] {0, Azimuth.TURN}, false, 1);

    /**
     * A range of azimuth with one efficiency.
     *
     * @param low its lower edge, included
     * @param high its upper edge, excluded
     * @param efficiency its efficiency; 0 declares it dead
     */
    public record Sector(double low, double high, double efficiency) {
        public Sector {
            if (!(low < high && Double.isFinite(high - low))) {
                throw new IllegalArgumentException("a sector cannot run from " + low + " to " + high);
            }
            if (!(efficiency >= 0 && Double.isFinite(efficiency))) {
                throw new IllegalArgumentException("an efficiency must be finite and not negative, not " + efficiency);
            }
        }
    }

    private final DoubleUnaryOperator efficiency;
    private final double[] edges;
    private final boolean dead;

    /** For equal arcs of the circle, the efficiency inside each, or NaN where it is not constant there. */
    private final double[] index;

    private final double partsPerRadian;

    private Acceptance(DoubleUnaryOperator efficiency, double[] edges, boolean dead) {
        this(efficiency, edges, dead, Double.NaN);
    }

    private Acceptance(DoubleUnaryOperator efficiency, double[] edges, boolean dead, double... index) {
        this.index = index;
        partsPerRadian = (index.length << PART_BITS) / Azimuth.TURN;
        this.efficiency = efficiency;
        this.edges = edges;
        this.dead = dead;
    }

    /** A perfect detector. */
    public static Acceptance uniform() {
        return UNIFORM;
    }

    /** The paper's g₁: one half between π/3 and 2π/3. */
    public static Acceptance paperStep() {
        double low = Math.PI / 3;
        double high = 2 * Math.PI / 3;
        return new Acceptance(
                phi -> phi > low && phi <= high ? 0.5 : 1, new double[] {0, low, high, Azimuth.TURN}, false);
    }

    /** The paper's g₂: two smooth dips. */
    public static Acceptance paperSmooth() {
        return new Acceptance(
                phi -> (phi > 1.07 && phi <= 2.64) || (phi > 4.21 && phi <= 5.78)
                        ? 1 + Math.exp(-phi / 7) * Math.sin(2 * (phi + 0.5))
                        : 1,
                new double[] {0, 1.07, 2.64, 4.21, 5.78, Azimuth.TURN},
                false);
    }

    /** Ascending sectors that cover 0 to 2π. If an efficiency is above 1, all are scaled so that the best is 1. */
    public static Acceptance table(List<Sector> sectors) {
        if (sectors.isEmpty() || sectors.size() > MAX_SECTORS) {
            throw new IllegalArgumentException(
                    "an acceptance table must have 1 to " + MAX_SECTORS + " sectors, not " + sectors.size());
        }
        double[] edges = edges(sectors);
        double best = sectors.stream().mapToDouble(Sector::efficiency).max().orElseThrow();
        if (!(best >= LEAST_EFFICIENCY)) {
            throw new IllegalArgumentException("every sector of the acceptance table is dead");
        }
        double[] values = new double[sectors.size()];
        boolean dead = false;
        for (int i = 0; i < values.length; i++) {
            double given = sectors.get(i).efficiency();
            if (given > 0 && given < LEAST_EFFICIENCY * best) {
                throw new IllegalArgumentException(
                        "an efficiency of " + given + " is too small to correct for: give 0 to declare it dead");
            }
            values[i] = given / Math.max(1, best);
            dead |= given == 0;
        }
        return new Acceptance(phi -> values[sectorOf(edges, phi)], edges, dead, index(edges, values));
    }

    private static double[] edges(List<Sector> sectors) {
        double[] edges = new double[sectors.size() + 1];
        edges[sectors.size()] = Azimuth.TURN;
        double reached = 0;
        for (int i = 0; i < sectors.size(); i++) {
            requireSameEdge(reached, sectors.get(i).low());
            edges[i] =
                    i == 0 ? 0 : Math.max(edges[i - 1], Math.min(sectors.get(i).low(), Azimuth.TURN));
            reached = sectors.get(i).high();
        }
        requireSameEdge(reached, Azimuth.TURN);
        return edges;
    }

    private static void requireSameEdge(double reached, double next) {
        if (Math.abs(next - reached) > SAME_EDGE) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "an acceptance table must cover 0 to 2 pi in ascending sectors, but has %s from %.4g to %.4g",
                    next > reached ? "a gap" : "an overlap",
                    Math.min(reached, next),
                    Math.max(reached, next)));
        }
    }

    private static int sectorOf(double[] edges, double phi) {
        int found = Arrays.binarySearch(edges, phi + 0.0);
        int sector = found < 0 ? -found - 2 : found;
        while (edges[sector + 1] <= phi) {
            sector++;
        }
        return sector;
    }

    /**
     * A table of the efficiency in equal arcs, which spares nearly every particle the search for its sector. Where the
     * sectors are equal, they are the arcs.
     */
    private static double[] index(double[] edges, double[] values) {
        double[] index = index(edges, values, values.length);
        return Arrays.stream(index).anyMatch(Double::isNaN)
                ? index(edges, values, LEAST_INDEX_ARCS * (1 + values.length / 100))
                : index;
    }

    private static double[] index(double[] edges, double[] values, int arcs) {
        double width = Azimuth.TURN / arcs;
        double margin = width / (2 << PART_BITS);
        double[] index = new double[arcs];
        Arrays.setAll(index, arc -> {
            int sector = sectorOf(edges, arc * width + margin);
            return edges[sector + 1] > (arc + 1) * width - margin ? values[sector] : Double.NaN;
        });
        return index;
    }

    /** g at any finite angle. */
    public double efficiency(double phi) {
        return efficiencyOfWrapped(Azimuth.wrap(phi));
    }

    /** The same for an angle in [0, 2π). */
    public double efficiencyOfWrapped(double phi) {
        int part = (int) (phi * partsPerRadian);
        double known = ((part + 1) & LAST_PART) > 1 ? index[part >> PART_BITS] : Double.NaN;
        return known >= 0 ? known : efficiency.applyAsDouble(phi);
    }

    /** Whether g is zero anywhere. */
    public boolean hasDeadSector() {
        return dead;
    }

    /** Whether this is {@link #uniform()}. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isUniform() {
        return this == UNIFORM;
    }

    /** The integrals of cos kφ and sin kφ over the sectors that are not dead, divided by 2π. */
    Fourier liveIntegrals(int order) {
        Fourier sums = new Fourier(order);
        sums.cos[0] = 1;
        for (int i = 1; dead && i < edges.length; i++) {
            if (efficiency((edges[i - 1] + edges[i]) / 2) == 0) {
                sums.cos[0] -= (edges[i] - edges[i - 1]) / Azimuth.TURN;
                for (int k = 1; k <= order; k++) {
                    sums.cos[k] -= (Math.sin(k * edges[i]) - Math.sin(k * edges[i - 1])) / (k * Azimuth.TURN);
                    sums.sin[k] += (Math.cos(k * edges[i]) - Math.cos(k * edges[i - 1])) / (k * Azimuth.TURN);
                }
            }
        }
        return sums;
    }

    /** The ascending angles, from 0 to 2π, between which g is smooth. */
    double[] edges() {
        return edges.clone();
    }
}
