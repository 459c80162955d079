package org.vnstream.estimator.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Acceptance.Sector;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.Particles;

class EnsembleTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void comomentsKeepTheirDigitsUnderALargeMeanWhereverTheyAreSplit() {
        double[] x = random.doubles(50, 1e6, 1e6 + 1).toArray();
        double[] y = Arrays.stream(x).map(value -> random.nextDouble() - value).toArray();
        Comoments moments = new Comoments(3, 2);
        for (int split : new int[] {0, 1, 25, 50}) {
            double[] sums = new double[3 + moments.size()];
            double[] rest = sums.clone();
            for (int i = 0; i < x.length; i++) {
                moments.add(i < split ? sums : rest, x[i], y[i]);
            }
            moments.merge(sums, rest);
            assertThat(moments.count(sums)).isEqualTo(50);
            assertThat(moments.mean(sums, 1)).isCloseTo(StatUtils.mean(y), within(1e-8));
            assertThat(moments.covariance(sums, 0, 1)).isCloseTo(new Covariance().covariance(x, y), within(1e-9));
            double[] total = new double[50];
            Arrays.setAll(total, i -> x[i] + y[i]);
            assertThat(moments.error(sums, 1, 1)).isCloseTo(Math.sqrt(StatUtils.variance(total) / 50), within(1e-9));
        }
    }

    @Test
    void theRiceDistributionHasItsMeanSquare() {
        for (double v : new double[] {0, 0.02, 0.12, 0.6}) {
            double total = 0;
            double square = 0;
            for (int i = 0; i < 1000; i++) {
                double probability = Rice.probability(i * 1e-3, (i + 1) * 1e-3, v, 0.03);
                total += probability;
                square += probability * Math.pow((i + 0.5) * 1e-3, 2);
            }
            assertThat(total).isCloseTo(1, within(1e-6));
            assertThat(square).isCloseTo(v * v + 2 * 0.03 * 0.03, within(1e-6));
        }
    }

    @Test
    void unfoldingSeparatesTwoPeaksAndNeedsEnoughEvents() {
        Unfolding unfolding = new Unfolding(0);
        double[] sums = new double[unfolding.size()];
        for (int event = 0; event < 40_000; event++) {
            if (event == Unfolding.MIN_EVENTS - 1) {
                assertThat(unfolding.unfold(sums)).isEmpty();
            }
            double sigma = random.nextDouble(0.02, 0.04);
            double x = (event % 2 == 0 ? 0.08 : 0.16) + sigma * random.nextGaussian();
            unfolding.add(
                    sums, new FittedHarmonic(2, x, sigma * random.nextGaussian(), sigma * sigma, sigma * sigma, 0));
        }
        FlowDistribution flow = unfolding.unfold(sums).orElseThrow();
        assertThat(flow.mean()).isCloseTo(0.12, within(0.001));
        assertThat(flow.spread()).isCloseTo(0.04, within(0.001));
        assertThat(flow.probabilities().stream().mapToDouble(p -> p).sum()).isCloseTo(1, within(1e-9));
        assertThat(flow.probabilities().get((int) (0.12 / flow.high() * 40))).isLessThan(0.005);
    }

    @Test
    void aMeasuredAcceptanceMarksItsDeadSectorsDespiteStrayHits() {
        AcceptanceMeasurement measurement = new AcceptanceMeasurement(12);
        assertThatIllegalArgumentException().isThrownBy(measurement::sectors).withMessageContaining("too few");
        measurement.add(Particles.of(random.doubles(200_000, 0, Azimuth.TURN)
                .filter(phi -> random.nextDouble()
                        < (phi >= Math.PI ? 0.001 : Acceptance.paperStep().efficiency(phi)))
                .toArray()));
        List<Sector> sectors = measurement.sectors();
        assertThat(sectors.stream().mapToDouble(Sector::efficiency).limit(6).toArray())
                .containsExactly(new double[] {1, 1, 0.5, 0.5, 1, 1}, within(0.04));
        assertThat(sectors.subList(6, 12)).allMatch(sector -> sector.efficiency() == 0);
    }
}
