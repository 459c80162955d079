package org.vnstream.estimator;

/**
 * One term 2 v cos n(φ − Ψ) of a density.
 *
 * @param n the order, from 1 to {@link #MAX_ORDER}
 * @param v the magnitude v_n, from 0 to 1
 * @param psi the event plane Ψ_n
 */
public record Harmonic(int n, double v, double psi) {
    /** The highest order that can be fitted. */
    public static final int MAX_ORDER = 8;

    public Harmonic {
        requireOrder(n);
        if (!(v >= 0 && v <= 1)) {
            throw new IllegalArgumentException("v" + n + " must be from 0 to 1, not " + v);
        }
        if (!Double.isFinite(psi)) {
            throw new IllegalArgumentException("the plane of v" + n + " must be finite, not " + psi);
        }
    }

    /** v_n cos nΨ_n. */
    public double x() {
        return v * Math.cos(n * Azimuth.wrap(psi));
    }

    /** v_n sin nΨ_n. */
    public double y() {
        return v * Math.sin(n * Azimuth.wrap(psi));
    }

    static void requireOrder(int n) {
        if (n < 1 || n > MAX_ORDER) {
            throw new IllegalArgumentException("a harmonic's order must be from 1 to " + MAX_ORDER + ", not " + n);
        }
    }
}
