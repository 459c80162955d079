package org.vnstream.estimator.comparison;

import java.util.List;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;

/** The Fisher information of one particle, ∫ (∂f/∂a)(∂f/∂b) / f dφ, in the paper's parameters. */
public final class FisherMatrix {
    private static final int NODES = 8192;

    private FisherMatrix() {}

    /** In the order of the flow's harmonics: first every v_n, then every Ψ_n. The density must be positive. */
    public static double[][] of(Flow flow) {
        List<Harmonic> harmonics = flow.harmonics();
        int count = harmonics.size();
        double[][] information = new double[2 * count][2 * count];
        double[] slope = new double[2 * count];
        for (int node = 0; node < NODES; node++) {
            double phi = Azimuth.TURN * node / NODES;
            double density = flow.density(phi);
            if (density <= 0) {
                throw new IllegalArgumentException("the density is not positive at " + phi);
            }
            for (int h = 0; h < count; h++) {
                Harmonic harmonic = harmonics.get(h);
                double phase = harmonic.n() * (phi - harmonic.psi());
                slope[h] = 2 * Math.cos(phase);
                slope[count + h] = 2 * harmonic.n() * harmonic.v() * Math.sin(phase);
            }
            for (int a = 0; a < slope.length; a++) {
                for (int b = 0; b < slope.length; b++) {
                    information[a][b] += slope[a] * slope[b] / (density * NODES);
                }
            }
        }
        return information;
    }
}
