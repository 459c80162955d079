package org.vnstream.benchmarks.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A small, seeded version of the study. */
class AlertStudyTest {
    private final AlertStudy study = new AlertStudy(20_000);

    @ParameterizedTest
    @EnumSource
    void aHealthyRunRaisesAtMostOneAlertInTenThousandWindows(AlertStudy.Healthy scenario) {
        assertThat(study.falseAlerts(scenario, 10_000)).isLessThanOrEqualTo(1);
    }

    @Test
    void aFaultOfFivePercentIsCaughtInTimeInNineteenTrialsOfTwenty() {
        assertThat(study.caughtShares(100))
                .hasSize(4)
                .allSatisfy((trouble, shares) ->
                        assertThat(shares[shares.length - 1]).as(trouble.name()).isGreaterThanOrEqualTo(0.95));
    }
}
