package org.vnstream.estimator.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.vnstream.estimator.Draw;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.QVectors;

class ComparisonTest {
    private static final int MULTIPLICITY = 30;
    private static final Flow ALIGNED = Flow.of(
            new Harmonic(2, 0.2, 0), new Harmonic(3, 0.08, 0), new Harmonic(4, 0.15, 0), new Harmonic(5, 0.05, 0));

    private final SplittableRandom random = new SplittableRandom(1);

    /** Good to about 1.5%. */
    private double monteCarloVariance(Flow flow, int... orders) {
        return StatUtils.variance(IntStream.range(0, 30_000)
                .mapToDouble(i -> QVectors.of(Particles.of(Draw.angles(random, flow, MULTIPLICITY)))
                        .correlator(orders))
                .toArray());
    }

    @Test
    void thePrintedVarianceForTwoParticlesHoldsOnlyInAlignedPlanes() {
        double exact = CorrelatorVariance.exact(ALIGNED, MULTIPLICITY, 2, -2);
        assertThat(exact).isCloseTo(monteCarloVariance(ALIGNED, 2, -2), withinPercentage(6));
        assertThat(CorrelatorVariance.printedForTwo(ALIGNED, MULTIPLICITY, 2)).isCloseTo(exact, withinPercentage(1e-9));

        Flow crossed = Flow.of(new Harmonic(2, 0.2, 0), new Harmonic(4, 0.25, Math.PI / 4));
        double measured = monteCarloVariance(crossed, 2, -2);
        assertThat(CorrelatorVariance.exact(crossed, MULTIPLICITY, 2, -2)).isCloseTo(measured, withinPercentage(6));
        assertThat(CorrelatorVariance.printedForTwo(crossed, MULTIPLICITY, 2)).isGreaterThan(1.3 * measured);
    }

    @Test
    void thePrintedVarianceForThreeParticlesFailsWhereTheExactOneHolds() {
        double measured = monteCarloVariance(ALIGNED, 2, 3, -5);
        assertThat(CorrelatorVariance.exact(ALIGNED, MULTIPLICITY, 2, 3, -5)).isCloseTo(measured, withinPercentage(6));
        assertThat(CorrelatorVariance.printedForThree(ALIGNED, MULTIPLICITY)).isLessThan(measured / 2);
    }

    @Test
    void theFisherMatrixMatchesAnIndependentQuadrature() {
        double[][] fisher = FisherMatrix.of(
                Flow.of(new Harmonic(2, 0.2, 2.25), new Harmonic(3, 0.08, 0.0323), new Harmonic(4, 0.25, 0.925)));
        assertThat(IntStream.range(0, 6).mapToDouble(i -> fisher[i][i]).toArray())
                .containsExactly(new double[] {2.394, 2.937, 3.111, 0.506, 0.151, 2.448}, within(1e-3));
    }

    @Test
    void theSingleHarmonicFitIsTheBestV2WithTheRestFixed() {
        double[] phi = Draw.angles(random, ALIGNED, 1000);
        QVectors q = QVectors.of(Particles.of(phi));
        double fitted = SingleHarmonicFit.fit(Particles.of(phi), 2, 3, 4).orElseThrow();
        double[] logLikelihood = Arrays.stream(new double[] {fitted - 1e-5, fitted, fitted + 1e-5})
                .mapToObj(v -> Flow.of(new Harmonic(2, v, q.eventPlane(2).psi()), q.eventPlane(3), q.eventPlane(4)))
                .mapToDouble(flow -> Arrays.stream(phi)
                        .map(angle -> Math.log(flow.density(angle)))
                        .sum())
                .toArray();
        assertThat(logLikelihood[1]).isGreaterThan(logLikelihood[0]).isGreaterThan(logLikelihood[2]);
    }
}
