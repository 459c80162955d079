package org.vnstream.estimator;

import java.util.List;

/**
 * The sums Q_(n,p) = Σ w^p e^(inφ) of one event, and the correlators of distinct particles that follow from them
 * (Bilandzic et al., arXiv:1312.3572).
 */
public final class QVectors {
    /** The most particles in a correlator. */
    static final int MAX_POWER = 4;

    /** A tuple weight under this share of (Σw)^k is lost in the rounding of the terms that cancel to give it. */
    private static final double ROUNDING = 1e-10;

    private record Complex(double re, double im) {
        Complex times(Complex other) {
            return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
        }

        Complex plus(double factor, Complex other) {
            return new Complex(re + factor * other.re, im + factor * other.im);
        }
    }

    /** By power, from 1, for weights of mean 1. */
    private final Fourier[] moments;

    private final double meanWeight;

    QVectors(Fourier[] moments, double meanWeight) {
        this.moments = moments;
        this.meanWeight = meanWeight;
    }

    /** The Q-vectors of at least one particle, up to order 16, which every partial sum of a correlator must keep to. */
    public static QVectors of(Particles particles) {
        if (particles.size() == 0) {
            throw new IllegalArgumentException("Q-vectors need a particle");
        }
        Sample sample = new Sample(Kernel.DEFAULT);
        sample.load(particles, List.of());
        return sample.qVectors(2 * Harmonic.MAX_ORDER, MAX_POWER);
    }

    /** The event-plane estimate: v_n and nΨ_n are the length and direction of Q_n / Σw. */
    public Harmonic eventPlane(int n) {
        Complex q = q(n, 1);
        double v = Math.hypot(q.re, q.im) / q(0, 1).re;
        return new Harmonic(n, Math.min(1, v), Azimuth.wrap(Math.atan2(q.im, q.re)) / n);
    }

    /**
     * The weighted mean of cos(n₁φ₁ + … + n_kφ_k) over tuples of k = 2, 3 or 4 distinct particles: {@code
     * correlator(2, -2)} estimates v₂². NaN if there is no tuple.
     */
    public double correlator(int... orders) {
        return sum(orders) / normalisedTuples(orders.length);
    }

    /** Σ w₁…w_k over those tuples, which is the event's weight in an average over events. 0 if there is no tuple. */
    public double tuples(int k) {
        double tuples = normalisedTuples(k);
        return Double.isNaN(tuples) ? 0 : tuples * power(meanWeight, k);
    }

    Fourier moments(int power) {
        return moments[power - 1];
    }

    private double normalisedTuples(int k) {
        double w1 = moments[0].cos[0];
        double w2 = moments[1].cos[0];
        double w3 = moments[2].cos[0];
        double w4 = moments[3].cos[0];
        double tuples = switch (k) {
            case 2 -> w1 * w1 - w2;
            case 3 -> w1 * (w1 * w1 - 3 * w2) + 2 * w3;
            case 4 -> w1 * w1 * (w1 * w1 - 6 * w2) + 3 * w2 * w2 + 8 * w1 * w3 - 6 * w4;
            default -> throw noSuchCorrelator(k);
        };
        return tuples > ROUNDING * power(w1, k) ? tuples : Double.NaN;
    }

    /** Each sum multiplies the one before by a new particle's Q-vector, less the terms where it repeats another. */
    private double sum(int[] n) {
        return switch (n.length) {
            case 2 -> pairs(n[0], 1, n[1], 1).re;
            case 3 -> triples(n[0], 1, n[1], 1, n[2]).re;
            case 4 ->
                triples(n[0], 1, n[1], 1, n[2]).times(q(n[3], 1)).re
                        - triples(n[0] + n[3], 2, n[1], 1, n[2]).re
                        - triples(n[1] + n[3], 2, n[0], 1, n[2]).re
                        - triples(n[2] + n[3], 2, n[0], 1, n[1]).re;
            default -> throw noSuchCorrelator(n.length);
        };
    }

    private Complex triples(int n1, int p1, int n2, int p2, int n3) {
        return pairs(n1, p1, n2, p2)
                .times(q(n3, 1))
                .plus(-1, pairs(n1 + n3, p1 + 1, n2, p2))
                .plus(-1, pairs(n1, p1, n2 + n3, p2 + 1));
    }

    private Complex pairs(int n1, int p1, int n2, int p2) {
        return q(n1, p1).times(q(n2, p2)).plus(-1, q(n1 + n2, p1 + p2));
    }

    private Complex q(int n, int power) {
        Fourier sums = moments(power);
        if (n > sums.order || n < -sums.order) {
            throw new IllegalArgumentException("this needs Q-vectors of order " + n + ", beyond " + sums.order);
        }
        return new Complex(sums.cosAt(n), sums.sinAt(n));
    }

    private static double power(double base, int k) {
        double product = 1;
        for (int i = 0; i < k; i++) {
            product *= base;
        }
        return product;
    }

    private static IllegalArgumentException noSuchCorrelator(int k) {
        return new IllegalArgumentException("a correlator takes 2, 3 or 4 particles, not " + k);
    }
}
