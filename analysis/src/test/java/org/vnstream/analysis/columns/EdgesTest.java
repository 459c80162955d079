package org.vnstream.analysis.columns;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EdgesTest {
    @Test
    void rangesAreHalfOpenAndHoldNothingThatIsNotFinite() {
        Edges edges = new Edges("--eta-bins", List.of(-0.8, 0.0, 0.7), 10);
        float negativeNaN = Float.intBitsToFloat(0xFFC00000);

        float[] values = {
            Math.nextDown(-0.8f),
            -0.8f,
            -0f,
            Math.nextDown(0.7f),
            0.7f,
            Float.NaN,
            negativeNaN,
            Float.NEGATIVE_INFINITY,
            Float.POSITIVE_INFINITY
        };
        long[] counts = new long[values.length];
        new Steps(edges.rounded()).appendCounts(values, counts, values.length);

        assertThat(IntStream.range(0, values.length).map(i -> edges.find(values[i])))
                .containsExactly(-1, 0, 1, 1, -1, -1, -1, -1, -1);
        assertThat(counts).containsExactly(0, 1, 2, 2, 3, 3, 3, 0, 3);
    }
}
