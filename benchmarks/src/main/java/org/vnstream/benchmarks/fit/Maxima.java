package org.vnstream.benchmarks.fit;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Particles;

/** A rival's time counts only if it reaches the maximum that the fit does. */
final class Maxima {
    /** About a twentieth of the statistical error at 1000 particles, and far looser than the fit itself. */
    static final double SAME = 1e-3;

    private Maxima() {}

    /** The largest difference of any v_n cos nΨ_n or v_n sin nΨ_n, for n = 2, 3, 4, from the fit's. */
    static double worstMiss(float[][] events, double[][] rivals) {
        FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3, 4));
        double worst = 0;
        for (int event = 0; event < events.length; event++) {
            Particles particles = new Particles();
            particles.addAll(events[event]);
            double[] ours = fitter.estimate(particles).harmonics().stream()
                    .flatMapToDouble(harmonic -> DoubleStream.of(harmonic.x(), harmonic.y()))
                    .toArray();
            worst = Math.max(worst, MathArrays.distanceInf(ours, rivals[event]));
        }
        return worst;
    }

    static double worstMiss(GeneralOptimiser optimiser, int events) {
        float[][] some = Arrays.copyOf(WorkingPoint.LHC.events(1000), events);
        return worstMiss(some, Arrays.stream(some).map(optimiser::maximise).toArray(double[][]::new));
    }
}
