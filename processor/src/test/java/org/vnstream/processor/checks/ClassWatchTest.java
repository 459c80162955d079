package org.vnstream.processor.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Event;
import org.vnstream.avro.Moments;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.RecordCodec;

class ClassWatchTest {
    private static final DoubleUnaryOperator HEALTHY = phi -> 1;

    private final RunSettings settings = Defaults.settings();
    private final RunAnalysis analysis = RunAnalysis.of(settings);
    private final Random random = new Random(1);
    private final List<Alert> alerts = new ArrayList<>();
    private ClassChecks saved;
    private long windows;

    /** A window of events with 300 particles in random planes, of which the detector sees {@code efficiency}. */
    private Summary window(int events, double v2, DoubleUnaryOperator efficiency, int invalid) {
        Sums sums = analysis.emptySums();
        for (int e = 0; e < events; e++) {
            double plane = random.nextDouble(Math.PI);
            float[] phi = new float[300];
            for (int i = 0; i < phi.length; ) {
                double trial = random.nextDouble(2 * Math.PI);
                if (random.nextDouble(1 + 2 * v2)
                        < (1 + 2 * v2 * Math.cos(2 * (trial - plane))) * efficiency.applyAsDouble(trial)) {
                    phi[i++] = (float) trial;
                }
            }
            Event event = new Event();
            event.setRun("r");
            event.setTime(Instant.EPOCH);
            event.setPhi(FloatColumn.of(phi));
            analysis.add(analysis.analyse(event), sums);
        }
        analysis.addInvalid(sums, invalid);
        Summary window = analysis.summarise(sums, false);
        window.setClass$("all");
        window.setStart(Instant.ofEpochSecond(windows++));
        return window;
    }

    /** Every window goes through the stored form, as after a restart. */
    private ClassWatch judge(Summary window, ClassWatch.Extent extent) {
        ClassWatch watch = new ClassWatch("r", "all", 1, settings, saved);
        alerts.addAll(watch.judge(window, extent, Instant.EPOCH));
        saved = RecordCodec.decode(RecordCodec.encode(watch.state()), ClassChecks.class);
        return watch;
    }

    private ClassWatch judge(int count, double v2, DoubleUnaryOperator efficiency) {
        ClassWatch watch = null;
        for (int i = 0; i < count; i++) {
            watch = judge(window(200, v2, efficiency, 0), ClassWatch.Extent.FULL);
        }
        return watch;
    }

    private static List<Verdict> verdicts(ClassWatch watch) {
        return watch.statuses().stream().map(CheckStatus::getVerdict).toList();
    }

    private static DoubleUnaryOperator sector(double low, double width, double efficiency) {
        return phi -> (Math.toDegrees(phi) - low + 360) % 360 < width ? efficiency : 1;
    }

    @Test
    void nothingIsGoodUntilTenFullWindowsHaveMadeTheBaseline() {
        judge(window(200, 0.1, HEALTHY, 0), ClassWatch.Extent.FIRST_PART);
        assertThat(judge(9, 0.1, HEALTHY).baseline()).isNull();
        ClassWatch watch = judge(1, 0.1, HEALTHY);
        assertThat(watch.baseline().getFitted()).isEqualTo(2200);
        assertThat(verdicts(watch)).containsExactly(Verdict.NOT_JUDGED, Verdict.NOT_JUDGED, Verdict.GOOD);
        assertThat(verdicts(judge(1, 0.1, HEALTHY))).containsOnly(Verdict.GOOD);
    }

    @ParameterizedTest
    @CsvSource({"100, 20, 120", "350, 20, 10", "200, 60, 260"})
    void aWeakSectorIsNamedWithItsLossFiresOnceAndClears(double low, double width, double high) {
        judge(10, 0.1, HEALTHY);
        judge(4, 0.1, sector(low, width, 0.7));
        judge(8, 0.1, HEALTHY);
        List<Alert> acceptance = alerts.stream()
                .filter(alert -> alert.getKind() == AlertKind.ACCEPTANCE)
                .toList();
        assertThat(acceptance).extracting(Alert::getState).containsExactly(AlertState.FIRING, AlertState.RESOLVED);
        Alert fired = acceptance.get(0);
        assertThat(fired.getStart()).isEqualTo(Instant.ofEpochSecond(10));
        assertThat(List.of(fired.getSectorLow(), fired.getSectorHigh())).containsExactly(low, high);
        Matcher reason = Pattern.compile("The sector from %.0f° to %.0f° has lost ([\\d.]+)%%".formatted(low, high))
                .matcher(fired.getReason());
        assertThat(reason.find()).as(fired.getReason()).isTrue();
        assertThat(Double.parseDouble(reason.group(1))).isCloseTo(30, within(6.0));
        assertThat(acceptance.get(1).getId()).isEqualTo(fired.getId());
    }

    @Test
    void aReferenceCatchesADriftInTheFirstWindowAndTheRunsEndResolvesIt() {
        settings.setReference(List.of(Observations.of(window(1000, 0.1, HEALTHY, 0))));
        ClassWatch watch = judge(1, 0.14, HEALTHY);
        assertThat(alerts).singleElement().satisfies(alert -> {
            assertThat(alert.getKind()).isEqualTo(AlertKind.FLOW_DRIFT);
            assertThat(alert.getReason()).startsWith("The mean v2 is 0.1");
        });
        assertThat(watch.endRun(Instant.EPOCH)).extracting(Alert::getState).containsExactly(AlertState.RESOLVED);
        assertThat(verdicts(watch)).contains(Verdict.ALERT);
    }

    @Test
    void theBaselinesOwnErrorCounts() {
        Moments seen = new Moments(10_000L, 1.3, 1.0);
        Shift shift = new Shift("v2", new Baseline(), seen, new Moments(100L, 1.0, 1.0));
        assertThat(shift.sigmas()).isCloseTo(0.3 / Math.sqrt(1e-4 + 1e-2), within(1e-12));
    }

    @Test
    void smallWindowsAreNotJudgedUntilTheyPoolToEnough() {
        settings.setReference(List.of(Observations.of(window(1000, 0.1, HEALTHY, 0))));
        assertThat(verdicts(judge(window(60, 0.1, HEALTHY, 0), ClassWatch.Extent.FULL)))
                .containsOnly(Verdict.NOT_JUDGED);
        assertThat(verdicts(judge(window(60, 0.1, HEALTHY, 0), ClassWatch.Extent.FULL)))
                .containsOnly(Verdict.GOOD);
        assertThat(verdicts(judge(window(1, 0.1, HEALTHY, 0), ClassWatch.Extent.LAST)))
                .containsOnly(Verdict.GOOD);
        assertThat(verdicts(judge(window(1, 0.1, HEALTHY, 0), ClassWatch.Extent.FULL)))
                .containsOnly(Verdict.NOT_JUDGED);
    }

    @Test
    void tooManyRejectedEventsFireWithoutABaselineButAFewTooManyDoNot() {
        judge(window(186, 0.1, HEALTHY, 14), ClassWatch.Extent.FULL);
        assertThat(alerts).isEmpty();
        judge(window(0, 0.1, HEALTHY, 200), ClassWatch.Extent.FULL);
        assertThat(alerts)
                .extracting(Alert::getKind, Alert::getReason)
                .containsExactly(tuple(
                        AlertKind.FIT_QUALITY,
                        "200 of the last 200 events were rejected: 100.0%, against a limit of 5.0%."));
    }
}
