package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.DualFunctions;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.PlainSums;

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
    private Particles particles = new Particles();
    private double[] zeros = {};
    private boolean plain;
    private boolean hasDuals;
    private boolean hasPlainSums;

    /** The arguments are those of {@link DualFunctions}. */
    public Tracks(List<Acceptance> cells, List<Integer> orders, List<Integer> probes) {
        duals = new DualFunctions(cells, orders, probes, MOST_NOISE);
    }

    /** {@code unweighted} promises that h_n is exp(inφ), which has a faster way. */
    public void load(Particles selected, boolean unweighted) {
        particles = selected;
        plain = unweighted;
        hasDuals = false;
        hasPlainSums = false;
        Arrays.fill(tuples, null);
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
        Subset all = where(track -> true);
        return all.pairsWith(all, n);
    }

    /** The sums over 2, 4 and 6 distinct tracks, half at order n and half at −n. */
    public Tuples tuples(int n) {
        Tuples known = tuples[n];
        if (known == null) {
            known = plain && 3 * n <= PlainSums.MAX_ORDER
                    ? new Tuples((a, b) -> plainSum((a - b) * n))
                    : Tuples.of(real(n), imaginary(n), size());
            tuples[n] = known;
        }
        return known;
    }

    /** The sum over four distinct tracks at the orders m, n, −m and −n. */
    public double quadruples(int m, int n) {
        double[] ax = real(m);
        double[] ay = imaginary(m);
        double[] bx = real(n);
        double[] by = imaginary(n);
        double[] s = new double[15];
        for (int i = 0; i < size(); i++) {
            double ra = ax[i] * ax[i] + ay[i] * ay[i];
            double rb = bx[i] * bx[i] + by[i] * by[i];
            s[0] += ax[i];
            s[1] += ay[i];
            s[2] += bx[i];
            s[3] += by[i];
            s[4] += ax[i] * bx[i] - ay[i] * by[i];
            s[5] += ax[i] * by[i] + ay[i] * bx[i];
            s[6] += ax[i] * bx[i] + ay[i] * by[i];
            s[7] += ay[i] * bx[i] - ax[i] * by[i];
            s[8] += rb * ax[i];
            s[9] += rb * ay[i];
            s[10] += ra * bx[i];
            s[11] += ra * by[i];
            s[12] += ra;
            s[13] += rb;
            s[14] += ra * rb;
        }
        Complex a = new Complex(s[0], s[1]);
        Complex b = new Complex(s[2], s[3]);
        Complex sum = new Complex(s[4], s[5]);
        Complex difference = new Complex(s[6], s[7]);
        double onePair = 2 * sum.dot(a.times(b))
                + 2 * difference.dot(a.times(b.conjugate()))
                + s[12] * b.dot(b)
                + s[13] * a.dot(a);
        double twoPairs = sum.dot(sum) + difference.dot(difference) + s[12] * s[13];
        double triple = 2 * a.dot(new Complex(s[8], s[9])) + 2 * b.dot(new Complex(s[10], s[11]));
        return a.dot(a) * b.dot(b) - onePair + twoPairs + 2 * triple - 6 * s[14];
    }

    /** The tracks, by their index, for which something holds. */
    public Subset where(IntPredicate holds) {
        int[] members = new int[size()];
        int count = 0;
        for (int i = 0; i < members.length; i++) {
            members[count] = i;
            count += holds.test(i) ? 1 : 0;
        }
        return new Subset(this, members, count);
    }

    double[] real(int n) {
        return n == 0 ? duals().weights() : duals().real(n);
    }

    double[] imaginary(int n) {
        if (zeros.length < size()) {
            zeros = new double[2 * size()];
        }
        return n == 0 ? zeros : duals().imaginary(n);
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
