package org.vnstream.benchmarks.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A small, seeded version of the study. */
class AlertStudyTest {
    @Test
    void healthyFillsRaiseNoAlert() {
        HealthyFills fills = new HealthyFills(4000);
        assertThat(List.of(100, 5000))
                .allSatisfy(size -> assertThat(fills.alerts(4, 700, size)).isEmpty());
    }

    /** Windows this large resolve the noise of a small pool, as a lasting unevenness of the map. */
    @Test
    @Tag("long")
    void healthyFillsRaiseNoAlertInTheLargestWindows() {
        assertThat(new HealthyFills(16_000).alerts(4, 700, 500_000)).isEmpty();
    }

    @Test
    void theGoodWindowsOfRandomShiftsAreTrueAndTheRightActionsMendThem() {
        RandomShifts shifts = RandomShifts.play(0, 6);
        assertThat(shifts.outcomes()).allMatch(one -> one.isTrue() && one.endsGood());
        assertThat(shifts.healthyGoodShare()).isGreaterThan(0.9);
    }

    @Test
    @Tag("long")
    void eachFaultIsNamedInTimeInNineteenTrialsOfTwenty() {
        assertThat(new AlertStudy(8000).named(100))
                .hasSize(12)
                .allSatisfy((trouble, shares) ->
                        assertThat(shares[shares.length - 1]).as(trouble.name()).isGreaterThanOrEqualTo(0.95));
    }
}
