package org.vnstream.benchmarks.fit;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Particles;

/** What JMH times. Each operation starts from the next event's raw angles. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Timed {
    @Param("LHC")
    public WorkingPoint point = WorkingPoint.LHC;

    @Param("1000")
    public int multiplicity;

    /** One digit for each. */
    @Param("234")
    public String harmonics = "234";

    @Param("false")
    public boolean weighted;

    @Param("BOBYQA")
    public GeneralOptimiser optimiser = GeneralOptimiser.BOBYQA;

    private final Particles particles = new Particles();
    private FlowFitter fitter = new FlowFitter(FitSettings.of(2));
    private float[][] events = {};
    private double[] weights = {};
    private int next;

    @Setup
    public void simulate() {
        fitter = new FlowFitter(FitSettings.of(
                harmonics.chars().map(digit -> Character.digit(digit, 10)).toArray()));
        events = point.events(multiplicity);
        weights = new SplittableRandom(1).doubles(multiplicity, 0.5, 1.5).toArray();
    }

    /** The fit, with its errors, isotropy tests and Q-vectors. */
    @Benchmark
    public FlowFit fit() {
        float[] phi = nextEvent();
        particles.clear();
        if (weighted) {
            for (int i = 0; i < phi.length; i++) {
                particles.add(phi[i], weights[i]);
            }
        } else {
            particles.addAll(phi);
        }
        return fitter.fit(particles);
    }

    /** Q2, Q3 and Q4 from one sine and one cosine for each particle. */
    @Benchmark
    public double[] qVectorLoop() {
        return qVectors(nextEvent());
    }

    public static double[] qVectors(float[] angles) {
        double x2 = 0;
        double y2 = 0;
        double x3 = 0;
        double y3 = 0;
        double x4 = 0;
        double y4 = 0;
        for (float phi : angles) {
            double cos = Math.cos(phi);
            double sin = Math.sin(phi);
            double cos2 = cos * cos - sin * sin;
            double sin2 = 2 * cos * sin;
            x2 += cos2;
            y2 += sin2;
            x3 += cos2 * cos - sin2 * sin;
            y3 += sin2 * cos + cos2 * sin;
            x4 += cos2 * cos2 - sin2 * sin2;
            y4 += 2 * cos2 * sin2;
        }
        return new double[] {x2, y2, x3, y3, x4, y4};
    }

    /** The maximum alone, without errors or tests. */
    @Benchmark
    public double[] commonsMath() {
        return optimiser.maximise(nextEvent());
    }

    private float[] nextEvent() {
        next = (next + 1) % events.length;
        return events[next];
    }
}
