package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Runs;
import org.vnstream.app.rig.TestBroker;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.Fit;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.Topics;

/** Results depend on the events alone. */
class SameResultsTest {
    private static final int EVENTS = 2500;

    @TempDir
    private static Path folder;

    private static List<Summary> calm;

    @BeforeAll
    static void runOnOnePartitionAndOneThread() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("calm"), 1).withProcessor()) {
            pipeline.sendRun("r", Runs.everything(), Runs.events("r", EVENTS, Instant.EPOCH));
            EventCounts counts =
                    pipeline.published().awaitState("r", RunState.COMPLETE).getEvents();
            assertThat(counts.getRejected()).isPositive().isEqualTo(EVENTS - counts.getFitted());
            assertThat(pipeline.published().windows("r")).hasSize(25).allMatch(Summary::getClosed);
            calm = pipeline.published().latest("r");
        }
    }

    @ParameterizedTest
    @CsvSource({"6, 1", "6, 2", "1, 2"})
    void aBacklogOnAnyPartitionsAndThreadsGivesTheSameWindowsWithNothingDropped(
            int partitions, int threads, @TempDir Path own) {
        try (Pipeline pipeline = new Pipeline(own, partitions)) {
            pipeline.sendRun("r", Runs.everything(), Runs.events("r", EVENTS, Instant.EPOCH));
            pipeline.withProcessor(threads, Defaults.settings()).published().awaitState("r", RunState.COMPLETE);

            Runs.assertSameResults(pipeline.published().latest("r"), calm);
            assertThat(pipeline.published().all(Topics.FITS, Fit.class))
                    .extracting(Fit::getEvent)
                    .hasSize(EVENTS)
                    .doesNotHaveDuplicates();
            assertThat(pipeline.published().alerts("r")).noneMatch(alert -> alert.getKind() == AlertKind.NO_DATA);
        }
    }

    @Test
    void aProcessorsFolderBringsNothingOfItsOldClusterToANewOne(@TempDir Path own) {
        for (int events : new int[] {30, 20}) {
            try (TestBroker broker = TestBroker.start(own.resolve("kafka" + events));
                    Station station = new Station(own)) {
                station.connect(broker.cluster(), TopicLayout.DEFAULT.withPartitions(1));
                station.startProcessor(1, Defaults.settings());
                JsonNode summary = Cli.run(
                                "simulate", "--run r --json --events", events, "--bootstrap-server", broker.cluster())
                        .succeeded()
                        .json();
                assertThat(summary.at("/events/fitted").asInt()).isEqualTo(events);
            }
        }
    }

    @Test
    @Tag("long")
    void aLiveRunRecordedAndReplayedOnOtherPartitionsGivesItsWindowsAndAlerts(@TempDir Path own) {
        Path recording = own.resolve("live.avro");
        List<Summary> live;
        List<String> liveAlerts;
        try (Pipeline pipeline = new Pipeline(own.resolve("live"), 6).withProcessor()) {
            CompletableFuture<Cli> simulation = CompletableFuture.supplyAsync(
                    () -> Cli.run(
                            "simulate",
                            "--run live --speed 1x --duration 8s --event-rate 300 --window 500ms --multiplicity 100..300",
                            "--classes multiplicity:0,200,400 --baseline-windows 3 --weak-sector 100..140:0.5@3s..4s",
                            "--bootstrap-server",
                            pipeline.cluster()),
                    task -> new Thread(task).start());
            pipeline.published().awaitRun("live", summary -> summary.getEvents().getFitted() > 0);
            Cli.run("record", "--run live --output", recording, "--bootstrap-server", pipeline.cluster())
                    .succeeded();
            simulation.join().succeeded();
            live = pipeline.published().latest("live");
            liveAlerts = physics(pipeline.published().alerts("live"));
        }
        try (Pipeline pipeline = new Pipeline(own.resolve("replay"), 2).withProcessor()) {
            Cli.run("replay", recording, "--run again --bootstrap-server", pipeline.cluster())
                    .succeeded();
            Runs.assertSameResults(pipeline.published().latest("again"), live);
            assertThat(physics(pipeline.published().alerts("again")))
                    .isNotEmpty()
                    .isEqualTo(liveAlerts);

            JsonNode other = Cli.run(
                            "replay",
                            recording,
                            "--json --harmonics 2 --classes none --speed 20x --bootstrap-server",
                            pipeline.cluster())
                    .succeeded()
                    .json();
            assertThat(other.get("harmonics")).hasSize(1);
            assertThat(other.get("classes")).hasSize(1);
            assertThat(other.at("/settings/windowMs").asLong()).isEqualTo(500);
        }
    }

    private static List<String> physics(List<Alert> alerts) {
        return alerts.stream()
                .map(alert -> List.of(
                                alert.getClass$(),
                                alert.getKind(),
                                alert.getState(),
                                alert.getStart(),
                                alert.getReason())
                        .toString())
                .sorted()
                .toList();
    }
}
