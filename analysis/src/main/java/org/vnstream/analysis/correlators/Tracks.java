package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.List;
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
        Tuples known = tuples[n];
        if (known != null) {
            return known.of(2);
        }
        double[] re = real(n);
        double[] im = imaginary(n);
        double x = 0;
        double y = 0;
        double self = 0;
        for (int i = 0; i < size(); i++) {
            x += re[i];
            y += im[i];
            self += re[i] * re[i] + im[i] * im[i];
        }
        return x * x + y * y - self;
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
        double aRe = 0;
        double aIm = 0;
        double bRe = 0;
        double bIm = 0;
        double sumRe = 0;
        double sumIm = 0;
        double differenceRe = 0;
        double differenceIm = 0;
        double rbaRe = 0;
        double rbaIm = 0;
        double rabRe = 0;
        double rabIm = 0;
        double normA = 0;
        double normB = 0;
        double normAb = 0;
        for (int i = 0; i < size(); i++) {
            double ra = ax[i] * ax[i] + ay[i] * ay[i];
            double rb = bx[i] * bx[i] + by[i] * by[i];
            aRe += ax[i];
            aIm += ay[i];
            bRe += bx[i];
            bIm += by[i];
            sumRe += ax[i] * bx[i] - ay[i] * by[i];
            sumIm += ax[i] * by[i] + ay[i] * bx[i];
            differenceRe += ax[i] * bx[i] + ay[i] * by[i];
            differenceIm += ay[i] * bx[i] - ax[i] * by[i];
            rbaRe += rb * ax[i];
            rbaIm += rb * ay[i];
            rabRe += ra * bx[i];
            rabIm += ra * by[i];
            normA += ra;
            normB += rb;
            normAb += ra * rb;
        }
        double[] s = {
            aRe,
            aIm,
            bRe,
            bIm,
            sumRe,
            sumIm,
            differenceRe,
            differenceIm,
            rbaRe,
            rbaIm,
            rabRe,
            rabIm,
            normA,
            normB,
            normAb
        };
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

    /** The tracks whose flag is 1. The others' is 0. */
    public Subset where(int[] flags) {
        return new Subset(this, flags);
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
