package org.vnstream.processor.merging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Heartbeat;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.avro.state.PartitionEnded;
import org.vnstream.avro.state.PartitionPassed;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.processor.DrivenTopology;
import org.vnstream.processor.run.Restamp;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/** What two partitions report to the merge stage, in orders that a test on a broker cannot force. */
class MergeStageTest {
    private final RunSettings settings = Defaults.settings();
    private DrivenTopology topology;

    @BeforeEach
    void start(@TempDir Path state) {
        settings.setWindowMs(1000);
        settings.setRetainedWindows(0);
        Serde<SpecificRecord> records = RecordCodec.serde(SpecificRecord.class);
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("partials", Consumed.with(Serdes.String(), records))
                .process(Restamp<String, SpecificRecord>::new)
                .process(new MergeStage(2))
                .to(Topics.SUMMARIES, Produced.with(Serdes.String(), RecordCodec.resultSerde()));
        topology = new DrivenTopology(builder.build(), state);
        report(new RunOpening(0, settings, false, false, 0L, null));
    }

    @AfterEach
    void stop() {
        topology.close();
    }

    private void report(SpecificRecord report) {
        topology.send("partials", "r", report);
    }

    private void reportEvent(int partition, long windowMs, RunSettings fittedWith) {
        report(sums(partition, windowMs, 0, fittedWith));
    }

    private List<Alert> alerts() {
        return topology.all(Topics.SUMMARIES, Alert.class);
    }

    private static PartialSums sums(int partition, long windowMs, long sentMs, RunSettings fittedWith) {
        RunAnalysis analysis = RunAnalysis.of(fittedWith);
        Sums sums = analysis.emptySums();
        analysis.addInvalid(sums, 1);
        ByteBuffer bytes = ByteBuffer.wrap(SumsCodec.encode(sums, 0));
        return new PartialSums(
                partition, windowMs < 0 ? null : windowMs, false, 0, 1L, bytes, windowMs, sentMs, sentMs, 0L, "scalar");
    }

    /** Heartbeats for that many seconds, each as old on arrival as its partition's delay. */
    private void beat(int seconds, int... delaySeconds) {
        for (int second = 0; second < seconds; second++) {
            for (int partition = 0; partition < delaySeconds.length; partition++) {
                topology.send(
                        "partials", "", new Heartbeat(partition, topology.now().minusSeconds(delaySeconds[partition])));
            }
            topology.pass(Duration.ofSeconds(1));
        }
    }

    @Test
    void windowsCloseAndExpireOnTheSlowestPartition() {
        reportEvent(0, 0, settings);
        report(new PartitionPassed(0, 1_000_000L, true));
        topology.settle();
        assertThat(topology.windows("r").get(0).getClosed()).isFalse();

        reportEvent(1, 0, settings);
        report(new PartitionPassed(1, 1000L, true));
        topology.settle();
        assertThat(topology.windows("r").get(0).getClosed()).isTrue();
        assertThat(topology.windows("r").get(0).getEvents().getRejected()).isEqualTo(2);
        assertThat(topology.run("r").getEvents().getLate()).isNull();
    }

    @Test
    void aSilentPartitionIsSkippedOnlyOnceItIsCaughtUp() {
        reportEvent(0, 0, settings);
        report(new PartitionPassed(0, 1000L, false));
        for (int delay : new int[] {60, 0}) {
            assertThat(topology.windows("r")).noneMatch(Summary::getClosed);
            for (int second = 0; second < 8; second++) {
                reportEvent(0, 5000, settings);
                beat(1, 0, delay);
            }
        }
        assertThat(topology.windows("r")).extracting(Summary::getClosed).containsExactly(true, false);
    }

    @Test
    void aBacklogOnOnePartitionKeepsTheRunFromGoingIdle() {
        reportEvent(0, 0, settings);
        beat(40, 0, 60);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.RUNNING);
        beat(17, 0, 0);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.IDLE);
    }

    @Test
    void aPartitionThatIsNotReadFiresAfter25SecondsAndAShorterPauseDoesNot() {
        reportEvent(0, 0, settings);
        beat(23, 0);
        beat(1, 0, 0);
        assertThat(alerts()).isEmpty();
        beat(27, 0);
        assertThat(alerts())
                .singleElement()
                .satisfies(alert ->
                        assertThat(alert.getReason()).startsWith("Partition 1 of the events has fallen 25 s behind"));
        assertThat(topology.run("r").getChecks()).anyMatch(status -> "stalled".equals(status.getCheck()));
        beat(7, 0, 0);
        assertThat(alerts()).extracting(Alert::getState).containsExactly(AlertState.FIRING, AlertState.RESOLVED);
    }

    @Test
    void aBacklogFiresInALiveRunAndNotInTheReplayThatMakesIt() {
        long begunMs = topology.now().toEpochMilli();
        settings.setMaxRejectedFraction(1);
        for (String run : List.of("live", "replay")) {
            topology.send("partials", run, new RunOpening(0, settings, true, false, begunMs, null));
        }
        for (int second = 0; second < 28; second++) {
            for (int partition = 0; partition < 2; partition++) {
                long sentMs = begunMs + second * (partition == 0 ? 1000 : 50);
                topology.send("partials", "live", sums(partition, sentMs / 1000 * 1000, sentMs, settings));
                topology.send("partials", "replay", sums(partition, second * 100_000L, sentMs, settings));
            }
            beat(1, 0, 6 + second);
        }
        assertThat(alerts())
                .filteredOn(alert -> !alert.getRun().equals("r"))
                .extracting(Alert::getRun, Alert::getCheck)
                .containsExactly(tuple("live", "stalled"));
    }

    @Test
    void anEndOnOnePartitionWaitsForTheOthersAndIsBelievedAfterSilence() {
        reportEvent(0, 0, settings);
        report(new PartitionEnded(0, 1L, null));
        beat(5, 0, 0);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.RUNNING);
        beat(15, 0, 0);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
    }

    @Test
    void aRunThatWasIdleIsNotEndedByItsFirstPartitionsEnd() {
        reportEvent(0, 0, settings);
        beat(20, 0, 0);
        report(new PartitionEnded(0, 2L, null));
        beat(2, 0, 0);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.RUNNING);
        reportEvent(1, 0, settings);
        report(new PartitionEnded(1, 2L, null));
        topology.settle();
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
        assertThat(topology.windows("r").get(0).getEvents().getRejected()).isEqualTo(2);
    }

    @Test
    void aBurstAfterAPauseWaitsForTheOtherPartitionsUntilTheyAreSilentAgain() {
        reportEvent(0, 0, settings);
        beat(8, 0, 0);
        reportEvent(0, 9000, settings);
        report(new PartitionPassed(0, 4000L, false));
        beat(1, 0, 0);
        assertThat(topology.windows("r")).noneMatch(Summary::getClosed);
        beat(6, 0, 0);
        assertThat(topology.windows("r")).extracting(Summary::getClosed).containsExactly(true, false);
    }

    @Test
    void aPartitionWithOnlyWildEventsHoldsNothingUp() {
        for (int second = 0; second < 8; second++) {
            reportEvent(0, 0, settings);
            report(new PartitionPassed(0, 1000L, false));
            reportEvent(1, -1, settings);
            beat(1, 0, 0);
        }
        assertThat(topology.windows("r")).extracting(Summary::getClosed).containsExactly(true);
    }

    @Test
    void sumsFittedWithOtherSettingsAreCountedAndNotMerged() {
        RunSettings other = Defaults.copyOf(settings);
        other.setHarmonics(List.of(2));
        report(new RunOpening(1, other, false, false, 0L, null));
        reportEvent(1, 0, other);
        topology.settle();
        assertThat(topology.run("r").getEvents().getRejected()).isEqualTo(1);
        assertThat(topology.run("r").getWarnings()).anyMatch(warning -> warning.contains("different settings"));
    }

    @Test
    @Tag("long")
    void aRunThatIsSilentForADayGivesUpItsWindows() {
        for (int window = 0; window < 3; window++) {
            reportEvent(0, window * settings.getWindowMs(), settings);
        }
        beat(20, 0, 0);
        assertThat(topology.storedEntries("window-sums")).isEqualTo(3 + 1);
        for (long ms = 0; ms < MergedRun.RETIRE_AFTER_MS; ms += 1500) {
            topology.jump(Duration.ofMillis(1500));
            topology.send("partials", "", new Heartbeat(0, topology.now()));
            topology.send("partials", "", new Heartbeat(1, topology.now()));
        }
        topology.settle();
        // The totals stay, and so does the pool that waits for a verdict, since the run may come back.
        assertThat(topology.storedEntries("window-sums")).isEqualTo(1 + 1);
        assertThat(topology.storedEntries("agenda")).isZero();
        assertThat(topology.all(Topics.SUMMARIES, Alert.class))
                .extracting(Alert::getState)
                .containsExactly(AlertState.FIRING, AlertState.RESOLVED);
    }
}
