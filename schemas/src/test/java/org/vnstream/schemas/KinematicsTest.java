package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class KinematicsTest {
    @Test
    void azimuthAgreesWithTheJdk() {
        double[] values = DoubleStream.concat(
                        DoubleStream.of(0, -0.0, 1, -1, 1e-300, 1e300, Double.POSITIVE_INFINITY, Double.NaN),
                        new Random(5).doubles(200, -3, 3))
                .toArray();
        for (double px : values) {
            for (double py : values) {
                assertThat(Kinematics.azimuth(px, py)).isCloseTo(Math.atan2(py, px), within(1e-15));
            }
        }
    }
}
