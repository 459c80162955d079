package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.estimator.Acceptance.Sector;

class CellFitTest {
    private static final List<List<Sector>> CELLS = List.of(
            List.of(new Sector(0, 1, 1), new Sector(1, 2.05, 0), new Sector(2.05, Azimuth.TURN, 1)),
            List.of(new Sector(0, 4, 0.9), new Sector(4, 4.35, 0), new Sector(4.35, Azimuth.TURN, 0.6)),
            List.of(new Sector(0, Azimuth.TURN, 1)));
    private static final List<Acceptance> ACCEPTANCES =
            CELLS.stream().map(Acceptance::table).toList();
    private static final FitSettings CONDITIONAL =
            FitSettings.of(2, 3, 4).withAcceptance(Acceptance.uniform(), Likelihood.CONDITIONAL);

    private static Particles draw(SplittableRandom random, Flow flow, int emitted, boolean weighted) {
        Particles particles = new Particles();
        for (double phi : Draw.angles(random, flow, emitted)) {
            int cell = random.nextInt(CELLS.size());
            if (random.nextDouble() < ACCEPTANCES.get(cell).efficiency(phi)) {
                particles.add(phi, weighted ? random.nextDouble(0.7, 1.5) : 1, cell);
            }
        }
        return particles;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFitIsAGeneralOptimisersMaximum(boolean weighted) {
        SplittableRandom random = new SplittableRandom(1);
        FlowFitter fitter = FlowFitter.inCells(CONDITIONAL, ACCEPTANCES);
        for (int event = 0; event < 8; event++) {
            Particles particles = draw(random, Draw.flow(random, 0.1, 0.04, 0.02), 400, weighted);
            FlowFit fit = fitter.fit(particles);

            PointValuePair best = new BOBYQAOptimizer(13, 0.02, 1e-9)
                    .optimize(
                            new MaxEval(20_000),
                            new ObjectiveFunction(theta -> logLikelihood(particles, theta)),
                            GoalType.MAXIMIZE,
                            new InitialGuess(new double[6]),
                            SimpleBounds.unbounded(6));

            assertThat(fit.status()).isEqualTo(FitStatus.OK);
            assertThat(Draw.theta(fit)).containsExactly(best.getPoint(), within(1e-6));
            if (!weighted) {
                assertThat(fit.tests()
                                .get(Hypothesis.ISOTROPY)
                                .likelihoodRatio()
                                .orElseThrow()
                                .statistic())
                        .isCloseTo(2 * best.getValue(), within(1e-8));
            }
        }
    }

    @Test
    void weightedParticlesInCellsRejectTheTruthAtTheLevel() {
        SplittableRandom random = new SplittableRandom(2);
        FlowFitter fitter = FlowFitter.inCells(CONDITIONAL, ACCEPTANCES);
        int[] rejected = new int[3];
        for (int event = 0; event < 3000; event++) {
            Flow flow = Draw.flow(random, 0.08, 0.03, 0.012);
            TestResults tests =
                    fitter.fit(draw(random, flow, 1000, true), flow).tests().get(Hypothesis.TRUTH);
            List<Optional<ChiSquared>> three = List.of(tests.wald(), tests.likelihoodRatio(), tests.score());
            Arrays.setAll(
                    rejected, i -> rejected[i] + (three.get(i).orElseThrow().pValue() < 0.05 ? 1 : 0));
        }
        assertThat(Arrays.stream(rejected).mapToDouble(count -> count / 3000.0))
                .allSatisfy(share -> assertThat(share).isBetween(0.035, 0.075));
    }

    @Test
    void smallEventsConverge() {
        SplittableRandom random = new SplittableRandom(3);
        FlowFitter fitter = FlowFitter.inCells(CONDITIONAL, ACCEPTANCES);
        assertThat(Stream.generate(() -> fitter.fit(draw(random, Draw.flow(random, 0.1, 0.04, 0.02), 30, false))
                                .status())
                        .limit(2000))
                .doesNotContain(FitStatus.NOT_CONVERGED, FitStatus.DEGENERATE);
    }

    /** Σ w log(1 + x·θ) − Σ_c W_c log(1 + m_c·θ), with m_c integrated by hand. */
    private static double logLikelihood(Particles particles, double[] theta) {
        double sum = 0;
        for (int i = 0; i < particles.size(); i++) {
            double density = 1;
            double seen = 0;
            double isotropic = 0;
            for (int h = 0; h < 3; h++) {
                density += 2
                        * (theta[2 * h] * Math.cos((h + 2) * particles.phi(i))
                                + theta[2 * h + 1] * Math.sin((h + 2) * particles.phi(i)));
            }
            for (Sector sector : CELLS.get(particles.cell(i))) {
                seen += sector.efficiency() * (primitive(theta, sector.high()) - primitive(theta, sector.low()));
                isotropic += sector.efficiency() * (sector.high() - sector.low());
            }
            sum += particles.weight(i) * Math.log(Math.max(1e-300, density) * isotropic / seen);
        }
        return sum;
    }

    private static double primitive(double[] theta, double phi) {
        return phi
                + IntStream.range(0, 3)
                        .mapToDouble(h -> 2
                                * (theta[2 * h] * Math.sin((h + 2) * phi) - theta[2 * h + 1] * Math.cos((h + 2) * phi))
                                / (h + 2))
                        .sum();
    }
}
