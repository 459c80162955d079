package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParticlesTest {
    private static float[] with(float odd, int place) {
        float[] angles = new float[21];
        Arrays.fill(angles, 1.5f);
        angles[place] = odd;
        return angles;
    }

    @ParameterizedTest
    @ValueSource(floats = {-1, -0f, 0, 6.283185f, 6.2831855f, 1e9f})
    void anglesAddedAtOnceAreWrappedAsOneByOneWhereverTheyStand(float odd) {
        for (int place = 0; place < 21; place++) {
            Particles particles = Particles.of(0.5);
            particles.addAll(with(odd, place));
            for (int i = 0; i < 21; i++) {
                assertThat(particles.phi(1 + i)).isEqualTo(i == place ? Azimuth.wrap(odd) : 1.5);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY})
    void anAngleThatIsNotFiniteIsRefusedWhereverItStands(float odd) {
        for (int place = 0; place < 21; place++) {
            float[] angles = with(odd, place);
            assertThatThrownBy(() -> new Particles().addAll(angles)).isInstanceOf(IllegalArgumentException.class);
        }
    }
}
