package org.vnstream.producer.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;

/** What is drawn once for an event: its centrality in percent, its number of particles, their density, and
 * its reaction plane. */
record Collision(OptionalDouble centrality, int multiplicity, Flow flow, double reactionPlane) {
    /** The centrality with the fewest particles of the settings. Beyond it they fall by e in each few percent. */
    private static final double PERIPHERAL = 60;

    private static final double CENTRAL = 10;
    private static final double PERIPHERAL_FALL = 9;
    private static final double LARGEST_ELLIPTIC = 40;

    /** The hadronic cross-section of Pb+Pb at the LHC, in fm². */
    private static final double CROSS_SECTION = 767;

    static Collision draw(SimulationSettings settings, long number, boolean central, UniformRandomProvider random) {
        int fewest = settings.minMultiplicity();
        int most = settings.maxMultiplicity();
        if (!settings.centrality()) {
            return withFlow(settings, number, OptionalDouble.empty(), random.nextInt(fewest, most + 1), random);
        }
        double centrality =
                random.nextDouble(central ? CENTRAL : settings.geometry().mostPeripheral());
        double multiplicity = centrality <= PERIPHERAL
                ? Math.max(fewest, most * Math.pow((fewest + 1.0) / (most + 1), centrality / PERIPHERAL))
                : fewest * Math.exp((PERIPHERAL - centrality) / PERIPHERAL_FALL);
        return withFlow(settings, number, OptionalDouble.of(centrality), (int) multiplicity, random);
    }

    /** In fm, for a centrality in percent: πb² is that share of the cross-section. */
    static double impactParameter(double centrality) {
        return Math.sqrt(centrality / 100 * CROSS_SECTION / Math.PI);
    }

    private static Collision withFlow(
            SimulationSettings settings,
            long number,
            OptionalDouble centrality,
            int multiplicity,
            UniformRandomProvider random) {
        double x = centrality.orElse(LARGEST_ELLIPTIC) / LARGEST_ELLIPTIC;
        double geometry = Math.pow(x * Math.exp(1 - x), 0.85);
        ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        List<Harmonic> harmonics = new ArrayList<>();
        double drawn = random.nextDouble(Math.PI);
        // The angle was drawn up to π. Which of its two ways the plane points matters to v1 alone, and is taken from a
        // far digit of the angle, so that no further random number is drawn.
        double reactionPlane = settings.geometry().plane() == Geometry.ReactionPlane.FIXED
                ? 0
                : drawn + Math.PI * ((long) (drawn * 1e9) % 2);
        double inPlane = settings.geometry().plane() == Geometry.ReactionPlane.FIXED ? 0 : drawn;
        double ellipticPlane = inPlane + (settings.geometry().squeezeOut() ? Math.PI / 2 : 0);
        for (int n = 1; n <= Harmonic.MAX_ORDER; n++) {
            double sigma = settings.besselGaussian().getOrDefault(n, 0.0);
            if (!settings.flow().containsKey(n) && sigma == 0 && (n != 2 || settings.v2Sigma() == 0)) {
                continue;
            }
            double v = settings.flow().getOrDefault(n, 0.0) * (n % 2 == 0 ? geometry : 1);
            double psi =
                    n == 2 || (n == 4 && settings.tiedPlanes()) ? ellipticPlane : random.nextDouble(Azimuth.TURN / n);
            if (n == 2) {
                v = notNegative(v, settings.v2Sigma(), gaussian);
            }
            if (sigma > 0) {
                double along = v + sigma * gaussian.sample();
                double across = sigma * gaussian.sample();
                v = Math.hypot(along, across);
                psi += Math.atan2(across, along) / n;
            }
            if (n == 2) {
                // A Gaussian Ψ2 for each particle gives exactly the density of a v2 that is smaller by this factor.
                v *= Math.exp(-2 * settings.planeVariance());
                ellipticPlane = psi;
            }
            harmonics.add(new Harmonic(n, Math.min(1, v * shift(settings, number, n)), Azimuth.wrap(n * psi) / n));
        }
        return new Collision(centrality, multiplicity, new Flow(harmonics), reactionPlane);
    }

    private static double notNegative(double mean, double sigma, ContinuousSampler gaussian) {
        double v;
        do {
            v = mean + sigma * gaussian.sample();
        } while (v < 0);
        return v;
    }

    private static double shift(SimulationSettings settings, long number, int n) {
        double factor = 1;
        for (Fault fault : settings.faults()) {
            if (fault instanceof Fault.FlowShift shift && shift.n() == n && shift.affects(number)) {
                factor *= shift.factor();
            }
        }
        return factor;
    }
}
