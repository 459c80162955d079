package org.vnstream.app.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.vnstream.avro.Event;
import org.vnstream.estimator.Domain;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.comparison.SingleHarmonicFit;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.FloatColumn;

/** The events of one simulation, each measured in every way that the paper's tables use. */
final class Ensemble {
    static final int EVENTS = 4000;
    static final FitSettings FULL = FitSettings.of(2, 3, 4);

    /** The full fit, the fit that is positive at the particles only, and the fit of v2 alone or NaN. */
    private record Outcome(FlowFit full, FlowFit loose, double ellipticOnly) {}

    private final List<Outcome> outcomes;

    Ensemble(SimulationSettings.Builder simulation) {
        FlowFitter full = new FlowFitter(FULL);
        FlowFitter loose = new FlowFitter(FULL.withDomain(Domain.PARTICLES_ONLY));
        outcomes = each(
                simulation,
                particles -> new Outcome(
                        full.fit(particles),
                        loose.estimate(particles),
                        SingleHarmonicFit.fit(particles, 2, 3, 4).orElse(Double.NaN)));
    }

    /** What a function makes of each simulated event. */
    static <T> List<T> each(SimulationSettings.Builder simulation, Function<Particles, T> measure) {
        Simulator simulator = new Simulator(simulation.build());
        Particles particles = new Particles();
        List<T> results = new ArrayList<>();
        for (Event event = simulator.next(); event != null; event = simulator.next()) {
            particles.clear();
            particles.addAll(FloatColumn.values(event.getPhi()));
            results.add(measure.apply(particles));
        }
        return results;
    }

    /** A quantity of each fit that has a result. */
    static double[] values(List<FlowFit> fits, ToDoubleFunction<FlowFit> quantity) {
        return fits.stream()
                .filter(fit -> fit.status().isFitted())
                .mapToDouble(quantity)
                .toArray();
    }

    static double twoParticle(FlowFit fit, int n) {
        return fit.qVectors().orElseThrow().correlator(n, -n);
    }

    double[] ofFullFit(ToDoubleFunction<FlowFit> quantity) {
        return values(outcomes.stream().map(Outcome::full).toList(), quantity);
    }

    double[] full(int n) {
        return ofFullFit(fit -> fit.harmonic(n).v());
    }

    double[] positiveAtParticles(int n) {
        return values(
                outcomes.stream().map(Outcome::loose).toList(),
                fit -> fit.harmonic(n).v());
    }

    double[] ellipticOnly() {
        return outcomes.stream()
                .mapToDouble(Outcome::ellipticOnly)
                .filter(Double::isFinite)
                .toArray();
    }

    /** The square root of the mean two-particle estimate of v2². */
    Measured twoParticleMean() {
        return Measured.mean(ofFullFit(fit -> twoParticle(fit, 2))).squareRoot();
    }

    /** The variance of the square root of each event's estimate, with a negative one taken as 0. */
    Measured twoParticleVariance() {
        double[] squares = ofFullFit(fit -> twoParticle(fit, 2));
        return Measured.variance(Arrays.stream(squares)
                .map(square -> Math.sqrt(Math.max(0, square)))
                .toArray());
    }
}
