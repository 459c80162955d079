package org.vnstream.example;

import java.util.Locale;
import java.util.Random;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.estimator.Particles;

/** Draws one event with known flow, and fits it. */
public final class FitOneEvent {
    private FitOneEvent() {}

    public static void main(String[] args) {
        Flow truth = Flow.of(new Harmonic(2, 0.10, 1.0), new Harmonic(3, 0.05, 0.5));
        Random random = new Random(1);
        Particles particles = new Particles();
        while (particles.size() < 5000) {
            double phi = 2 * Math.PI * random.nextDouble();
            if (1.3 * random.nextDouble() < truth.density(phi)) {
                particles.add(phi, 1);
            }
        }

        FlowFit fit = new FlowFitter(FitSettings.of(2, 3)).fit(particles, truth);

        for (FittedHarmonic h : fit.harmonics()) {
            System.out.printf(Locale.ROOT, "v%d = %.3f +- %.3f, plane %.2f%n", h.n(), h.v(), h.vError(), h.psi());
        }
        double p = fit.tests().get(Hypothesis.TRUTH).score().orElseThrow().pValue();
        System.out.printf(Locale.ROOT, "p-value of the truth: %.2f%n", p);
    }
}
