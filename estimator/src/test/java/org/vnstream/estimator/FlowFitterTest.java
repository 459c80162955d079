package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.estimator.Acceptance.Sector;

class FlowFitterTest {
    private static final Acceptance HOLED = Acceptance.table(
            List.of(new Sector(0, 1, 1), new Sector(1, 2, 0), new Sector(2, 3, 0.4), new Sector(3, Azimuth.TURN, 1)));

    private final SplittableRandom random = new SplittableRandom(1);

    private double[] seen(Flow flow, int emitted, Acceptance detector) {
        return Arrays.stream(Draw.angles(random, flow, emitted))
                .filter(phi -> random.nextDouble() < detector.efficiency(phi))
                .toArray();
    }

    /** Σ log(f / ∫ g f), written out in (v2, Ψ2, v3, Ψ3). */
    private static double conditionalLogLikelihood(double[] phi, double v2, double psi2, double v3, double psi3) {
        Flow flow = Flow.of(new Harmonic(2, v2, psi2), new Harmonic(3, v3, psi3));
        double norm = integral(flow, 0, 1) + 0.4 * integral(flow, 2, 3) + integral(flow, 3, Azimuth.TURN);
        return Arrays.stream(phi)
                .map(angle -> Math.log(flow.density(angle) / norm))
                .sum();
    }

    private static double integral(Flow flow, double from, double to) {
        double sum = to - from;
        for (Harmonic h : flow.harmonics()) {
            sum += 2 * h.v() / h.n() * (Math.sin(h.n() * (to - h.psi())) - Math.sin(h.n() * (from - h.psi())));
        }
        return sum;
    }

    private static PointValuePair maximise(MultivariateFunction function, double... start) {
        return new BOBYQAOptimizer(2 * start.length + 1, 0.01, 1e-9)
                .optimize(
                        new MaxEval(10_000),
                        new ObjectiveFunction(function),
                        GoalType.MAXIMIZE,
                        new InitialGuess(start),
                        SimpleBounds.unbounded(start.length));
    }

    @Test
    void aGeneralOptimiserFindsTheSameConditionalFitAndReferenceRatio() {
        double[] phi = seen(Flow.of(new Harmonic(2, 0.15, 1), new Harmonic(3, 0.1, 0.5)), 3000, HOLED);
        FitSettings settings = FitSettings.of(2, 3)
                .withAcceptance(HOLED, Likelihood.CONDITIONAL)
                .withNullFlow(Map.of(2, 0.12, 3, 0.13));
        FlowFit fit = new FlowFitter(settings).fit(Particles.of(phi));

        PointValuePair free = maximise(p -> conditionalLogLikelihood(phi, p[0], p[1], p[2], p[3]), 0.15, 1, 0.1, 0.5);
        assertThat(new double[] {
                    fit.harmonic(2).v(),
                    fit.harmonic(2).psi(),
                    fit.harmonic(3).v(),
                    fit.harmonic(3).psi()
                })
                .containsExactly(free.getPoint(), within(1e-6));
        PointValuePair fixed = maximise(p -> conditionalLogLikelihood(phi, 0.12, p[0], 0.13, p[1]), 1, 0.5);
        assertThat(fit.tests()
                        .get(Hypothesis.REFERENCE)
                        .likelihoodRatio()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(2 * (free.getValue() - fixed.getValue()), within(1e-6));
        assertThat(fit.robust()).isFalse();
        assertThat(fit.qVectors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"uniform,WEIGHTED", "smooth,WEIGHTED", "holed,CONDITIONAL"})
    void theReferenceTestsRejectATrueNullAtTheirLevel(String detectorName, Likelihood likelihood) {
        Acceptance detector = Map.of(
                        "uniform", Acceptance.uniform(), "smooth", Acceptance.paperSmooth(), "holed", HOLED)
                .get(detectorName);
        FlowFitter fitter = new FlowFitter(
                FitSettings.of(2, 3).withAcceptance(detector, likelihood).withNullFlow(Map.of(2, 0.2, 3, 0.15)));
        int events = 1500;
        double[] rejected = new double[3];
        for (int event = 0; event < events; event++) {
            TestResults tests = fitter.fit(Particles.of(seen(Draw.flow(random, 0.2, 0.15), 1500, detector)))
                    .tests()
                    .get(Hypothesis.REFERENCE);
            var all = List.of(tests.wald(), tests.likelihoodRatio(), tests.score());
            Arrays.setAll(rejected, i -> rejected[i] + (all.get(i).orElseThrow().pValue() < 0.05 ? 1.0 / events : 0));
        }
        assertThat(rejected).containsExactly(new double[] {0.05, 0.05, 0.05}, within(0.02));
    }

    @Test
    void theTruthIsTestedOnlyIfItIsAPositiveDensityOfTheFittedHarmonics() {
        FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3));
        Particles particles = Particles.of(Draw.angles(random, Flow.of(), 200));
        assertThat(fitter.fit(particles, Flow.of(new Harmonic(2, 0.51, 0))).tests())
                .containsOnlyKeys(Hypothesis.ISOTROPY);
        assertThat(fitter.fit(particles, Flow.of(new Harmonic(4, 0.1, 0))).tests())
                .containsOnlyKeys(Hypothesis.ISOTROPY);
        Map<Hypothesis, TestResults> tests =
                fitter.fit(particles, Flow.of(new Harmonic(4, 0, 0))).tests();
        assertThat(tests.get(Hypothesis.TRUTH).score().orElseThrow().statistic())
                .isCloseTo(tests.get(Hypothesis.ISOTROPY).score().orElseThrow().statistic(), within(1e-10));
    }

    @Test
    void eventsThatCannotBeFittedSayWhy() {
        FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3, 4));
        assertThat(fitter.fit(Particles.of(Draw.angles(random, Flow.of(), 11))).status())
                .isEqualTo(FitStatus.TOO_FEW_PARTICLES);
        assertThat(fitter.fit(Particles.of(Draw.angles(random, Flow.of(), 12)))
                        .status()
                        .isFitted())
                .isTrue();
        double[] fiveDirections =
                IntStream.range(0, 100).mapToDouble(i -> i % 5).toArray();
        FlowFit degenerate = fitter.fit(Particles.of(fiveDirections));
        assertThat(degenerate.status()).isEqualTo(FitStatus.DEGENERATE);
        assertThatIllegalArgumentException().isThrownBy(() -> degenerate.harmonic(2));
    }

    @Test
    void positivityAtTheParticlesAloneCanLeaveNoMaximum() {
        Particles inPlane = Particles.of(random.doubles(30, -0.7, 0.7).toArray());
        assertThat(new FlowFitter(FitSettings.of(2)).fit(inPlane).harmonic(2).v())
                .isCloseTo(0.5, within(1e-12));
        FlowFitter loose = new FlowFitter(FitSettings.of(2).withDomain(Domain.PARTICLES_ONLY));
        assertThat(loose.fit(inPlane).status().isFitted()).isFalse();
        Particles mild = Particles.of(Draw.angles(random, Draw.flow(random, 0.1), 500));
        assertThat(Draw.theta(loose.fit(mild)))
                .containsExactly(Draw.theta(new FlowFitter(FitSettings.of(2)).estimate(mild)), within(1e-12));
    }

    @Test
    void badArgumentsAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Particles.of(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> new Particles().add(1, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> Particles.of(new double[2], new double[3]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FitSettings.of(2).withAcceptance(HOLED, Likelihood.WEIGHTED))
                .withMessageContaining("conditional");
        FlowFitter fitter = new FlowFitter(FitSettings.of(2).withAcceptance(HOLED, Likelihood.CONDITIONAL));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fitter.fit(Particles.of(0, 1.5, 3, 4)))
                .withMessageContaining("dead");
    }

    @Test
    void anglesAreWrappedIntoOneTurn() {
        assertThat(Arrays.stream(new double[] {-0.0, -1e-300, Azimuth.TURN, -1, 7, 1e30})
                        .map(Azimuth::wrap))
                .allMatch(phi -> Double.compare(phi, 0) >= 0 && phi < Azimuth.TURN);
        assertThat(Math.sin(Azimuth.wrap(1e30))).isCloseTo(Math.sin(1e30), within(1e-15));
        assertThat(Azimuth.wrap(-1)).isEqualTo(Azimuth.TURN - 1);
    }

    @Test
    void aTableGivesEachAngleItsHalfOpenSector() {
        assertThat(Arrays.stream(new double[] {0, Math.nextDown(1.0), 1, 2, 3, -1e-9})
                        .map(HOLED::efficiency))
                .containsExactly(1.0, 1.0, 0.0, 0.4, 1.0, 1.0);
        Acceptance percent = Acceptance.table(List.of(new Sector(0, 3.14, 40), new Sector(3.14, 6.28, 80)));
        assertThat(percent.efficiency(1)).isEqualTo(0.5);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Acceptance.table(List.of(new Sector(0, 4, 1), new Sector(3, Azimuth.TURN, 1))))
                .withMessageContaining("overlap");
    }

    /** With the scalar kernel, since the Vector API allocates until the JVM has compiled it. */
    @Test
    void aFitAllocatesNothingPerParticle() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3, 4), new ScalarKernel());
        Particles particles = Particles.of(Draw.angles(random, Draw.flow(random, 0.08, 0.03, 0.012), 100_000));
        fitter.fit(particles);
        long before = threads.getCurrentThreadAllocatedBytes();
        fitter.fit(particles);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(particles.size() / 2);
    }

    @Test
    void theLeastMultiplicityCanBeRaised() {
        Particles particles =
                Particles.of(new SplittableRandom(1).doubles(40, 0, 6.28).toArray());
        assertThat(new FlowFitter(FitSettings.of(2).withMinMultiplicity(41))
                        .fit(particles)
                        .status())
                .isEqualTo(FitStatus.TOO_FEW_PARTICLES);
        assertThat(new FlowFitter(FitSettings.of(2).withMinMultiplicity(40))
                        .fit(particles)
                        .status()
                        .isFitted())
                .isTrue();
    }
}
