package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.DualFunctions;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.InnerProduct;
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
    private final Powers[] powers =
            Stream.generate(Powers::new).limit(tuples.length).toArray(Powers[]::new);
    private final boolean[] hasPowers = new boolean[tuples.length];
    private Particles particles = new Particles();
    private double[] zeros = {};
    private double[] ones = {};
    private double[] room = {};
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
        Arrays.fill(hasPowers, false);
        if (ones.length < size()) {
            zeros = new double[2 * size()];
            room = new double[zeros.length];
            ones = new double[zeros.length];
            Arrays.fill(ones, 1);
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
        if (known != null) {
            return known.of(2);
        }
        double[] re = real(n);
        double[] im = imaginary(n);
        Complex sum = new Complex(InnerProduct.of(re, ones, size()), InnerProduct.of(im, ones, size()));
        return sum.dot(sum) - InnerProduct.of(re, re, size()) - InnerProduct.of(im, im, size());
    }

    /** The sums over 2, 4 and 6 distinct tracks, half at order n and half at −n. */
    public Tuples tuples(int n) {
        Tuples known = tuples[n];
        if (known == null) {
            known = plain && 3 * n <= PlainSums.MAX_ORDER
                    ? new Tuples((a, b) -> plainSum((a - b) * n))
                    : powers(n).tuples(ones, room);
            tuples[n] = known;
        }
        return known;
    }

    /** The sum over four distinct tracks at the orders m, n, −m and −n. */
    public double quadruples(int m, int n) {
        Powers first = powers(m);
        Powers second = powers(n);
        Complex a = first.times(ones);
        Complex b = second.times(ones);
        Complex byReal = first.times(second.re);
        Complex byImaginary = first.times(second.im).times(Complex.I);
        Complex sum = byReal.plus(1, byImaginary);
        Complex difference = byReal.plus(-1, byImaginary);
        double normA = first.normTimes(ones);
        double normB = second.normTimes(ones);
        double onePair = 2 * sum.dot(a.times(b))
                + 2 * difference.dot(a.times(b.conjugate()))
                + normA * b.dot(b)
                + normB * a.dot(a);
        double twoPairs = sum.dot(sum) + difference.dot(difference) + normA * normB;
        double triple = 2 * a.dot(first.times(second.norm)) + 2 * b.dot(second.times(first.norm));
        return a.dot(a) * b.dot(b) - onePair + twoPairs + 2 * triple - 6 * first.normTimes(second.norm);
    }

    /** The tracks whose flag is 1. The others' is 0. */
    public Subset where(int[] flags) {
        return new Subset(this, flags);
    }

    double[] real(int n) {
        return n == 0 ? duals().weights() : duals().real(n);
    }

    double[] imaginary(int n) {
        return n == 0 ? zeros : duals().imaginary(n);
    }

    Powers powers(int n) {
        if (!hasPowers[n]) {
            powers[n].load(real(n), imaginary(n), size());
            hasPowers[n] = true;
        }
        return powers[n];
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
