package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The analysis holds the sums against nested loops, on the default kernel. */
class TrackSumsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 8, 104})
    void theKernelsAgree(int count) {
        Random random = new Random(count);
        double[] mask = random.ints(count, 0, 2).asDoubleStream().toArray();
        double[][] rows = new double[4][];
        Arrays.setAll(rows, row -> random.doubles(count, -2, 2).toArray());
        Kernel vector = Kernels.vector().orElseThrow();
        Kernel scalar = new ScalarKernel();

        assertThat(vector.powers(rows[0], rows[1], count))
                .containsExactly(scalar.powers(rows[0], rows[1], count), within(1e-10));
        assertThat(vector.products(mask, rows[0], rows[1], rows[2], rows[3], count))
                .containsExactly(scalar.products(mask, rows[0], rows[1], rows[2], rows[3], count), within(1e-10));
    }
}
