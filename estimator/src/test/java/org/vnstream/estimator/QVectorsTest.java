package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class QVectorsTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] phi = random.doubles(11, 0, Azimuth.TURN).toArray();
    private final double[] weights = random.doubles(11, 0.5, 4).toArray();

    /** Σ w₁…w_k cos(n₁φ₁ + …) over distinct particles, by nested loops. */
    private double loops(int[] orders, int depth, int used, double weight, double phase) {
        if (depth == orders.length) {
            return weight * Math.cos(phase);
        }
        double sum = 0;
        for (int i = 0; i < phi.length; i++) {
            if ((used >> i) % 2 == 0) {
                sum += loops(orders, depth + 1, used | 1 << i, weight * weights[i], phase + orders[depth] * phi[i]);
            }
        }
        return sum;
    }

    @Test
    void correlatorsEqualNestedLoops() {
        QVectors q = QVectors.of(Particles.of(phi, weights));
        for (int[] orders : List.of(
                new int[] {2, -2},
                new int[] {2, 3},
                new int[] {-2, -2, 4},
                new int[] {2, 3, -5},
                new int[] {4, 4, -4, -4},
                new int[] {-3, -2, 2, 3},
                new int[] {1, 2, 3, 4})) {
            double tuples = loops(new int[orders.length], 0, 0, 1, 0);
            assertThat(q.tuples(orders.length)).isCloseTo(tuples, within(1e-12 * tuples));
            assertThat(q.correlator(orders)).isCloseTo(loops(orders, 0, 0, 1, 0) / tuples, within(1e-12));
        }
        assertThatIllegalArgumentException().isThrownBy(() -> q.correlator(9, 9));
    }

    @Test
    void anglesAddedInBulkAreWrappedAndABadOneAddsNone() {
        float[] angles = {1, 6, -1, 0, 7, -100};
        Particles particles = Particles.of(2);
        particles.addAll(angles);
        assertThatIllegalArgumentException().isThrownBy(() -> particles.addAll(new float[] {1, Float.NaN}));
        assertThat(particles.size()).isEqualTo(1 + angles.length);
        for (int i = 0; i < angles.length; i++) {
            assertThat(particles.phi(1 + i)).isEqualTo(Azimuth.wrap(angles[i]));
            assertThat(particles.weight(1 + i)).isEqualTo(1);
        }
    }

    @Test
    void tooFewParticlesGiveNoCorrelator() {
        QVectors q = QVectors.of(Particles.of(1, 2, 3));
        assertThat(q.tuples(4)).isZero();
        assertThat(q.correlator(1, 1, -1, -1)).isNaN();
    }

    @Test
    void theEventPlaneIsTheDirectionOfTheQVector() {
        Harmonic plane = QVectors.of(Particles.of(2.9, 3.1, 2.9 + Math.PI, 3.1 + Math.PI))
                .eventPlane(2);
        assertThat(plane.psi()).isCloseTo(3, within(1e-12));
        assertThat(plane.v()).isCloseTo(Math.cos(0.2), within(1e-12));
    }
}
