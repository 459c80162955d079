package org.vnstream.benchmarks.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A small, seeded version of the study. */
class AlertStudyTest {
    @Test
    void healthyFillsRaiseNoAlert() {
        HealthyFills fills = new HealthyFills(4000);
        assertThat(AlertStudy.WINDOW_SIZES)
                .allSatisfy(size -> assertThat(fills.alerts(4, 700, size)).isEmpty());
    }

    @Test
    void eachFaultIsNamedInTimeInNineteenTrialsOfTwenty() {
        assertThat(new AlertStudy(8000).named(100))
                .hasSize(12)
                .allSatisfy((trouble, shares) ->
                        assertThat(shares[shares.length - 1]).as(trouble.name()).isGreaterThanOrEqualTo(0.95));
    }
}
