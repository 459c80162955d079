package org.vnstream.estimator.comparison;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.QVectors;

/** The paper's shortcut: fit one v_n alone, with its plane and every other harmonic from the event-plane method. */
public final class SingleHarmonicFit {
    private static final double MARGIN = 1e-12;

    private SingleHarmonicFit() {}

    /** The most likely v_n in [0, 1]. Empty if none makes the density positive at every particle. */
    public static OptionalDouble fit(Particles particles, int n, int... others) {
        QVectors q = QVectors.of(particles);
        // The density at particle i is rest[i] + v·wave[i].
        double[] wave = wave(particles, new Harmonic(n, 1, q.eventPlane(n).psi()));
        double[] rest = new double[wave.length];
        Arrays.fill(rest, 1);
        for (int other : others) {
            double[] term = wave(particles, q.eventPlane(other));
            Arrays.setAll(rest, i -> rest[i] + term[i]);
        }
        double low = 0;
        double high = 1;
        for (int i = 0; i < wave.length; i++) {
            if (wave[i] >= 0) {
                low = Math.max(low, (MARGIN - rest[i]) / wave[i]);
            } else {
                high = Math.min(high, (MARGIN - rest[i]) / wave[i]);
            }
        }
        if (!(low < high)) {
            return OptionalDouble.empty();
        }
        UnivariateFunction slope = v -> {
            double sum = 0;
            for (int i = 0; i < wave.length; i++) {
                sum += particles.weight(i) * wave[i] / (rest[i] + v * wave[i]);
            }
            return sum;
        };
        if (slope.value(low) <= 0) {
            return OptionalDouble.of(low);
        }
        return OptionalDouble.of(slope.value(high) >= 0 ? high : new BrentSolver(1e-10).solve(1000, slope, low, high));
    }

    /** 2 v cos n(φ − Ψ), from powers of each particle's unit vector. */
    private static double[] wave(Particles particles, Harmonic harmonic) {
        double x = 2 * harmonic.x();
        double y = 2 * harmonic.y();
        double[] wave = new double[particles.size()];
        for (int i = 0; i < wave.length; i++) {
            double cos = particles.cos(i);
            double sin = particles.sin(i);
            double re = x;
            double im = -y;
            for (int k = 0; k < harmonic.n(); k++) {
                double next = re * cos - im * sin;
                im = re * sin + im * cos;
                re = next;
            }
            wave[i] = re;
        }
        return wave;
    }
}
