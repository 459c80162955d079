package org.vnstream.estimator;

import java.util.List;

/**
 * The density 2π f(φ) = 1 + Σ 2 v_n cos n(φ − Ψ_n).
 *
 * @param harmonics its terms, each order at most once
 */
public record Flow(List<Harmonic> harmonics) {
    public Flow {
        harmonics = List.copyOf(harmonics);
        int seen = 0;
        for (Harmonic harmonic : harmonics) {
            if ((seen & (1 << harmonic.n())) != 0) {
                throw new IllegalArgumentException("v" + harmonic.n() + " is given twice");
            }
            seen |= 1 << harmonic.n();
        }
    }

    public static Flow of(Harmonic... harmonics) {
        return new Flow(List.of(harmonics));
    }

    /** 2π f(φ), which is negative somewhere if the harmonics are too large. */
    public double density(double phi) {
        double sum = 1;
        for (Harmonic harmonic : harmonics) {
            sum += 2 * harmonic.v() * Math.cos(harmonic.n() * (phi - harmonic.psi()));
        }
        return sum;
    }
}
