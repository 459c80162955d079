package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.DualFunctions;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.PlainSums;
import org.vnstream.estimator.TrackSums;

/**
 * The selected particles of one event, with the dual functions h_n that stand for w·exp(inφ). Order 0 is h_0, so a
 * correlator's count of tuples is its sum at order 0. Nothing is worked out until it is asked for. It is refilled for
 * every event.
 */
public final class Tracks {
    /** A cell whose dead sectors would raise the noise of a flow vector by more than this is left out. */
    public static final int MOST_NOISE = 3;

    private final DualFunctions duals;
    private final PlainSums plainSums = new PlainSums();
    private final @Nullable Tuples[] tuples = new Tuples[Harmonic.MAX_ORDER + 1];

    /** The orders but 0, and then two zeros, so that any three from a multiple of 3 on can be summed together. */
    private final List<Integer> orders;

    private Particles particles = new Particles();
    private double[] zeros = {};
    private double[] ones = {};
    private int[] inOrder = {};
    private @Nullable Subset all;
    private boolean plain;
    private boolean hasDuals;
    private boolean hasPlainSums;

    /** The arguments are those of {@link DualFunctions}. */
    public Tracks(List<Acceptance> cells, List<Integer> orders, List<Integer> probes) {
        duals = new DualFunctions(cells, orders, probes, MOST_NOISE);
        this.orders =
                Stream.of(orders, probes, List.of(0, 0)).flatMap(List::stream).toList();
    }

    /** {@code unweighted} promises that h_n is exp(inφ), which has a faster way. */
    public void load(Particles selected, boolean unweighted) {
        particles = selected;
        plain = unweighted;
        hasDuals = false;
        hasPlainSums = false;
        Arrays.fill(tuples, null);
        all = null;
        if (ones.length < TrackSums.padded(size())) {
            zeros = new double[2 * TrackSums.padded(size())];
            ones = new double[zeros.length];
            Arrays.fill(ones, 1);
            inOrder = IntStream.range(0, ones.length).toArray();
        }
    }

    public int size() {
        return particles.size();
    }

    /** The tracks whose cell is too noisy, and which count for nothing here. */
    public int leftOut() {
        return plain ? 0 : duals().leftOut();
    }

    /** The sum of Re h_n h_n* over pairs of distinct tracks. */
    public double pairs(int n) {
        if (plain) {
            return plainSum(n).dot(plainSum(n)) - size();
        }
        Tuples known = tuples[n];
        return known != null ? known.of(2) : all().pairsWith(all(), n);
    }

    /** Σ h_n over all tracks, which {@link #pairs} makes too. */
    public Complex sum(int n) {
        return plain ? plainSum(n) : all().sum(n);
    }

    /** The sums over 2, 4 and 6 distinct tracks, half at order n and half at −n. */
    public Tuples tuples(int n) {
        Tuples known = tuples[n];
        if (known == null) {
            known = plain && 3 * n <= PlainSums.MAX_ORDER
                    ? new Tuples((a, b) -> plainSum((a - b) * n))
                    : Tuples.of(TrackSums.powers(real(n), imaginary(n), size()));
            tuples[n] = known;
        }
        return known;
    }

    /** The sum over four distinct tracks at the orders m, n, −m and −n. */
    public double quadruples(int m, int n) {
        OwnProducts own = OwnProducts.of(this, ones, m, n);
        Complex a = own.a();
        Complex b = all().sum(n);
        Complex sum = own.ab();
        Complex difference = own.abConjugate();
        double normA = all().own(m).abConjugate().re();
        double normB = all().own(n).abConjugate().re();
        double onePair = 2 * sum.dot(a.times(b))
                + 2 * difference.dot(a.times(b.conjugate()))
                + normA * b.dot(b)
                + normB * a.dot(a);
        double twoPairs = sum.dot(sum) + difference.dot(difference) + normA * normB;
        double triple = 2 * a.dot(own.aByNormB()) + 2 * b.dot(own.bByNormA());
        return a.dot(a) * b.dot(b) - onePair + twoPairs + 2 * triple - 6 * own.norms();
    }

    public Subset all() {
        if (all == null) {
            all = new Subset(this, ones, inOrder, size());
        }
        return all;
    }

    /** The tracks whose flag is 1. The others' is 0. */
    public Subset where(int[] flags) {
        int[] members = new int[flags.length];
        int count = 0;
        for (int i = 0; i < flags.length; i++) {
            members[count] = i;
            count += flags[i];
        }
        return listed(members, count);
    }

    /** The first {@code count} of these tracks, which ascend. */
    Subset listed(int[] members, int count) {
        double[] mask = count == 0 ? zeros : new double[TrackSums.padded(size())];
        for (int k = 0; k < count; k++) {
            mask[members[k]] = 1;
        }
        return new Subset(this, mask, members, count);
    }

    double[] real(int n) {
        return n == 0 ? duals().weights() : duals().real(n);
    }

    double[] imaginary(int n) {
        return n == 0 ? zeros : duals().imaginary(n);
    }

    /** Three orders that are summed in one pass, with order 0 and among them {@code n}. */
    List<Integer> groupOf(int n) {
        int first = n == 0 ? 0 : orders.indexOf(n) / 3 * 3;
        if (!orders.contains(n)) {
            throw new IllegalArgumentException("there is no dual function of order " + n);
        }
        return orders.subList(first, first + 3);
    }

    private DualFunctions duals() {
        if (!hasDuals) {
            duals.load(particles);
            hasDuals = true;
        }
        return duals;
    }

    private Complex plainSum(int k) {
        if (!hasPlainSums) {
            plainSums.load(particles);
            hasPlainSums = true;
        }
        return new Complex(plainSums.cos(k), plainSums.sin(k));
    }
}
