package org.vnstream.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Topics;

/** A verdict is good only while nearly all of a run's recent events have been judged, and recently. */
class CoverageTest extends TopologyTestBase {
    private static final int RATE = 32;
    private static final long FOUR_MINUTES_MS = 240_000;

    private boolean marking;
    private long sent;

    @BeforeEach
    void judgeEachWindow() {
        settings.setCheckMinEvents(30);
        settings.setBaselineWindows(2);
        settings.setGraceMs(1000);
    }

    private long nowMs() {
        return topology.now().toEpochMilli();
    }

    /** Events that have just collided, for so many seconds. */
    private void produce(int seconds, Consumer<Event> delivery) {
        for (int second = 0; second < seconds; second++) {
            for (int i = 0; i < RATE; i++, sent++) {
                delivery.accept(event(nowMs() + i * 1000 / RATE, 100));
            }
            topology.pass(Duration.ofSeconds(1));
            if (marking) {
                sendMark(nowMs());
            }
        }
    }

    private void beginWell(boolean withMarks) {
        marking = withMarks;
        sendStart();
        produce(6, this::send);
        assertThat(verdicts()).containsOnly(Verdict.GOOD);
    }

    private void sendShifted(Event event, long byMs) {
        event.setTime(event.getTime().plusMillis(byMs));
        send(event);
    }

    private void sendGarbage(String key) {
        topology.send(
                Topics.EVENTS, key == null ? null : key.getBytes(StandardCharsets.UTF_8), new byte[20], topology.now());
    }

    private static Event withDeadSector(Event event) {
        event.setPhi(event.getPhi().stream()
                .filter(phi -> phi < Math.toRadians(100) || phi >= Math.toRadians(140))
                .toList());
        return event;
    }

    private List<Verdict> verdicts() {
        return topology.run("r").getChecks().stream()
                .map(CheckStatus::getVerdict)
                .toList();
    }

    private List<Alert> alerts() {
        return topology.all(Topics.ALERTS, Alert.class);
    }

    private void assertOnlyAlertFires(AlertKind kind, String check, String cause) {
        assertThat(alerts())
                .filteredOn(alert -> alert.getRun().equals("r"))
                .singleElement()
                .satisfies(alert -> {
                    assertThat(List.<Object>of(alert.getState(), alert.getKind(), alert.getCheck()))
                            .containsExactly(AlertState.FIRING, kind, check);
                    assertThat(alert.getReason()).contains(cause);
                });
        assertThat(topology.run("r").getChecks())
                .hasSize(4)
                .anyMatch(status -> status.getVerdict() == Verdict.ALERT && check.equals(status.getCheck()))
                .noneMatch(status -> status.getVerdict() == Verdict.GOOD && status.getKind() != AlertKind.NO_DATA);
    }

    private void assertAllIsWellAgain() {
        assertThat(verdicts()).containsOnly(Verdict.GOOD);
        assertThat(alerts().get(alerts().size() - 1).getState()).isEqualTo(AlertState.RESOLVED);
    }

    @Test
    void aClockThatJumpsAnHourAheadFiresUntilItIsMended() {
        beginWell(false);
        produce(3, event -> sendShifted(event, 3_600_000));
        assertOnlyAlertFires(AlertKind.FIT_QUALITY, "rejected", "3600 s after it was sent");
        assertThat(topology.run("r").getRejections().values()).containsExactly(3L * RATE);
        produce(18, this::send);
        assertAllIsWellAgain();
    }

    @Test
    void aChangeOfFramingFiresAndIsStillTheVerdictWhenTheRunHasEnded() {
        beginWell(true);
        produce(2, event -> sendGarbage("r/" + event.getNumber()));
        assertOnlyAlertFires(AlertKind.FIT_QUALITY, "rejected", "C3 01");
        sendEnd(sent);
        assertThat(alerts()).extracting(Alert::getState).containsExactly(AlertState.FIRING, AlertState.RESOLVED);
        assertThat(verdicts()).contains(Verdict.ALERT);
    }

    @Test
    void recordsWithoutAUsableKeyFireInEveryOpenRun() {
        beginWell(true);
        produce(3, event -> {
            send(event);
            sendGarbage(null);
        });
        assertOnlyAlertFires(AlertKind.FIT_QUALITY, "unnamed", "name no run");
    }

    @Test
    void recordsWithoutAUsableKeyFireWhereNoRunIsOpen() {
        produce(1, event -> sendGarbage("no slash"));
        assertThat(alerts())
                .singleElement()
                .satisfies(alert -> assertThat(alert.getReason()).contains("name no run", "C3 01"));
        topology.pass(Duration.ofSeconds(21));
        assertThat(alerts()).extracting(Alert::getState).containsExactly(AlertState.FIRING, AlertState.RESOLVED);
    }

    @Test
    void aFewBadRecordsFireNothing() {
        beginWell(true);
        sendGarbage(null);
        sendGarbage("r/1");
        sendEventsAt(nowMs() - 3000);
        produce(2, this::send);
        assertThat(alerts()).isEmpty();
        assertThat(verdicts()).containsOnly(Verdict.GOOD);
        assertThat(topology.run("r").getMissedVerdict()).isEqualTo(1);
    }

    @ParameterizedTest(name = "by a mark: {0}")
    @ValueSource(booleans = {true, false})
    void theChecksRecoverFromAGlitchOfTheClockAndFindADeadSector(boolean byMark) {
        beginWell(byMark);
        if (byMark) {
            sendMark(nowMs() + FOUR_MINUTES_MS);
        } else {
            for (int i = 0; i < RATE / 2; i++) {
                sendEventsAt(nowMs() + FOUR_MINUTES_MS + i);
            }
        }
        topology.settle();
        topology.settle();
        produce(14, this::send);
        assertThat(alerts())
                .extracting(Alert::getCheck, Alert::getState)
                .containsExactly(tuple("late", AlertState.FIRING), tuple("late", AlertState.RESOLVED));
        assertThat(verdicts()).containsOnly(Verdict.GOOD);
        assertThat(topology.run("r").getMissedVerdict()).isNull();

        produce(5, event -> send(withDeadSector(event)));
        assertThat(alerts())
                .anyMatch(alert -> alert.getKind() == AlertKind.ACCEPTANCE
                        && alert.getSectorLow() == 100
                        && alert.getSectorHigh() == 140);
    }

    @Test
    void theEventsOfTheSlowestProducerAreCountedAsMissingTheirVerdict() {
        long[] lagMs = {0, 2000, 8000, 20_000};
        settings.setWindowMs(2000);
        settings.setGraceMs(9000);
        // The lagging producers alone fill the first windows, at a quarter of the later rate.
        settings.setTolerances(List.of(new Tolerance("rate", Watches.NEVER, Watches.NEVER, Watches.NEVER)));
        sendStart();
        produce(1, this::send);
        topology.pass(Duration.ofSeconds(1));
        produce(25, event -> {
            int producer = (int) (event.getNumber() / 2 % 4);
            sendShifted(producer == 3 ? withDeadSector(event) : event, -lagMs[producer]);
        });
        assertOnlyAlertFires(AlertKind.NO_DATA, "late", "after their window had been judged");
        assertThat(topology.run("r").getMissedVerdict()).isEqualTo(25 * RATE / 4);
    }

    @Test
    void marksThatStandStillFireOnceAWindowIsOverdue() {
        beginWell(true);
        marking = false;
        produce(20, this::send);
        assertOnlyAlertFires(AlertKind.NO_DATA, "unclosed", "No window has closed");
        marking = true;
        produce(7, this::send);
        assertAllIsWellAgain();
    }

    @Test
    void aNameThatIsUsedAgainFiresForAsLongAsItsRecordsAreRefused() {
        beginWell(true);
        sendEnd(sent);
        sendStart();
        for (int second = 0; second < 60; second += 10) {
            sendEventsAt(nowMs());
            topology.pass(Duration.ofSeconds(10));
            assertOnlyAlertFires(AlertKind.NO_DATA, "refused", "which has ended");
        }
        topology.pass(Duration.ofSeconds(11));
        assertAllIsWellAgain();
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
        assertThat(topology.run("r").getRejections()).contains(entry("the run has already ended", 6L));
        assertThat(topology.storedEntries("agenda")).isZero();
    }

    @Test
    void rejectionsAreCountedByReasonWhateverNumbersTheyQuote() {
        sendStart();
        for (int particle : new int[] {7, 3, 5}) {
            Event event = event(0, 60);
            FloatColumn.values(event.getPhi())[particle] = Float.NaN;
            send(event);
            topology.settle();
        }
        sendEventsAt(-1, -20);
        sendEnd(5);
        assertThat(topology.run("r").getRejections())
                .containsOnly(
                        entry("the phi of particle 3 is not finite: NaN", 3L),
                        entry("its collision time, -1 ms, is before 1970", 2L));
    }

    @Test
    void anglesInDegreesAndTimesInSecondsAreWarnedOf() {
        beginWell(false);
        assertThat(topology.run("r").getWarnings()).noneMatch(warning -> warning.contains("look like"));
        produce(1, event -> {
            event.setRun("units");
            event.setPhi(event.getPhi().stream()
                    .map(phi -> (float) Math.toDegrees(phi))
                    .toList());
            event.setTime(Instant.ofEpochMilli(event.getTime().getEpochSecond()));
            send(event);
        });
        assertThat(topology.run("units").getWarnings())
                .anyMatch(warning -> warning.contains("look like degrees"))
                .anyMatch(warning -> warning.contains("look like seconds"));
    }

    @Test
    void anglesInDegreesAreWarnedOfWhenTheTracksAreSortedByAngle() {
        produce(1, event -> {
            event.setPhi(
                    IntStream.range(0, 360).mapToObj(degrees -> (float) degrees).toList());
            send(event);
        });
        assertThat(topology.run("r").getWarnings()).anyMatch(warning -> warning.contains("look like degrees"));
    }

    @ParameterizedTest(name = "with the option: {0}")
    @ValueSource(booleans = {true, false})
    void aNumberThatHasBeenSeenIsRejectedOnlyWithTheOption(boolean option) {
        settings.setRejectDuplicates(option);
        sendStart();
        long[] numbers = {0, 1, 1024, -1, Long.MAX_VALUE, 1, -1, 1023, Long.MAX_VALUE};
        for (long number : numbers) {
            Event event = event(0, 60);
            event.setNumber(number);
            send(event);
        }
        sendEnd(numbers.length);
        assertThat(topology.run("r").getEvents().getRejected()).isEqualTo(option ? 3 : 0);
        assertThat(String.valueOf(topology.run("r").getRejections()).contains("duplicate"))
                .isEqualTo(option);
        // The run and the position: the numbers go with the run's end.
        assertThat(topology.storedEntries("partition-runs")).isEqualTo(2);
    }

    @Test
    void aGoodWindowThatGrowsAfterItsVerdictIsGoodNoLonger() {
        beginWell(true);
        Summary judged = topology.windows("r").stream()
                .filter(window -> window.getVerdict() == Verdict.GOOD)
                .findFirst()
                .orElseThrow();
        List<Verdict> revised = new ArrayList<>();
        for (int late = 0; late < 2; late++) {
            sendEventsAt(judged.getStart().toEpochMilli());
            topology.pass(Duration.ofSeconds(2));
            revised.add(topology.windows("r").stream()
                    .filter(window -> window.getStart().equals(judged.getStart()))
                    .findFirst()
                    .orElseThrow()
                    .getVerdict());
        }
        assertThat(revised).containsExactly(Verdict.GOOD, Verdict.NOT_JUDGED);
    }

    @Test
    void aLongWindowRemembersThatEventsWereRejectedWhileItWasOpen() {
        settings.setWindowMs(40_000);
        settings.setBaselineWindows(1);
        marking = true;
        sendStart();
        produce((int) (120 - nowMs() / 1000 % 40), this::send);
        produce(1, this::send);
        produce(3, event -> sendGarbage("r/" + event.getNumber()));
        produce(30, this::send);
        assertThat(alerts().get(alerts().size() - 1).getState()).isEqualTo(AlertState.RESOLVED);
        produce(50, this::send);
        assertThat(topology.windows("r").stream().map(Summary::getVerdict).filter(Objects::nonNull))
                .endsWith(Verdict.GOOD, Verdict.NOT_JUDGED, Verdict.GOOD);
    }
}
