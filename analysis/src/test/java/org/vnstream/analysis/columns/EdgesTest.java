package org.vnstream.analysis.columns;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EdgesTest {
    @Test
    void rangesAreHalfOpenAndHoldNothingThatIsNotFinite() {
        Edges edges = new Edges("--eta-bins", List.of(-0.8, 0.0, 0.7), 10);
        float negativeNaN = Float.intBitsToFloat(0xFFC00000);

        assertThat(edges.find(new float[] {Math.nextDown(-0.8f), -0.8f, -0f, Math.nextDown(0.7f), 0.7f}))
                .containsExactly(-1, 0, 1, 1, -1);
        assertThat(edges.find(new float[] {Float.NaN, negativeNaN, Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY}))
                .containsOnly(-1);
    }
}
