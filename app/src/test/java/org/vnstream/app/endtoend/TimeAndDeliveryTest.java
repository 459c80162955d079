package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.Rejection;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/** Runs that share one broker and one processor, as they would at a site. */
class TimeAndDeliveryTest {
    private static Pipeline pipeline;
    private static Published published;

    @BeforeAll
    static void start(@TempDir Path folder) {
        RunSettings defaults = Defaults.settings();
        defaults.setWindowMs(1000);
        defaults.setGraceMs(1000);
        defaults.setIdleMs(8000);
        pipeline = new Pipeline(folder, 3).withProcessor(1, defaults);
        published = pipeline.published();
    }

    @AfterAll
    static void stop() {
        pipeline.close();
    }

    private static List<Boolean> closed(String run) {
        return published.windows(run).stream().map(Summary::getClosed).toList();
    }

    @Test
    void marksCloseWindowsWhileAPartitionGetsNoEventsAndTheEndClosesTheLast() {
        RunSettings settings = Runs.everything();
        settings.setIdleMs(3_600_000);
        pipeline.sendToAll("marked/start", new RunStart("marked", settings, false));
        pipeline.sendToAll("marked/progress", new ProgressMark("marked", Instant.EPOCH));
        Runs.events("marked", 250, Instant.EPOCH).stream()
                .filter(event -> event.getNumber() % 10 < 2)
                .forEach(event -> pipeline.sendBare((int) event.getNumber() % 2, event));
        pipeline.sendToAll("marked/progress", new ProgressMark("marked", Instant.ofEpochSecond(2)));
        Published.eventually(() -> assertThat(closed("marked")).containsExactly(true, true, false));

        pipeline.sendToAll("marked/end", new RunEnd("marked", 50L, null));
        published.awaitState("marked", RunState.COMPLETE);
        assertThat(closed("marked")).containsExactly(true, true, true);
    }

    @Test
    void bareEventsOnOnePartitionCloseWindowsAndSilenceClosesTheLastUntilMoreCome() {
        List<Event> events = Runs.events("bare", 520, Instant.EPOCH);
        events.stream().filter(event -> event.getNumber() % 50 == 0).forEach(event -> pipeline.sendBare(0, event));
        // The run is kept from going idle, so only skipping the silent partitions can close these.
        Published.eventually(() -> {
            pipeline.sendBare(0, events.get(510));
            assertThat(closed("bare")).containsExactly(true, true, true, true, false, false);
        });
        published.awaitState("bare", RunState.IDLE);
        assertThat(closed("bare")).containsOnly(true);

        events.subList(505, 515).forEach(event -> pipeline.sendBare(1, event));
        Published.eventually(() -> assertThat(published.alerts("bare"))
                .extracting(Alert::getKind, Alert::getState)
                .endsWith(tuple(AlertKind.NO_DATA, AlertState.FIRING), tuple(AlertKind.NO_DATA, AlertState.RESOLVED)));
    }

    @Test
    void aYearOldRunIsReplayedBesideALiveOneAndNeitherClosesTheOthersWindows() {
        Instant now = Instant.ofEpochSecond(Instant.now().getEpochSecond());
        RunSettings settings = Runs.everything();
        settings.setIdleMs(3_600_000);
        List<Event> live = Runs.events("live", 400, now);
        try (RunSender sender = pipeline.open("live", settings)) {
            live.subList(0, 250).forEach(sender::send);
            pipeline.sendRun("old", settings, Runs.events("old", 400, now.minus(Duration.ofDays(365))));
            published.awaitState("old", RunState.COMPLETE);
            Published.eventually(() -> assertThat(closed("live")).containsExactly(true, true, false));
            live.subList(250, 400).forEach(sender::send);
            sender.end(null);
        }
        published.awaitState("live", RunState.COMPLETE);
        assertThat(published.windows("old")).hasSize(4);
        Runs.assertSameResults(timeless(published.windows("old")), timeless(published.windows("live")));
    }

    @Test
    void aStrayTimeDoesNotScrambleARecording(@TempDir Path folder) {
        List<Event> events = Runs.events(
                "stray", SimulationSettings.builder().multiplicity(20).events(3000), Instant.EPOCH);
        events.get(10).setTime(Instant.parse("2025-01-01T00:00:00Z"));
        pipeline.sendRun("stray", Defaults.settings(), events);
        Path file = folder.resolve("stray.avro");
        Cli.run("record", "--run stray --output", file, "--bootstrap-server", pipeline.cluster())
                .succeeded();
        try (EventFiles recorded = EventFiles.open(List.of(file.toString()), ReadOptions.defaults())) {
            assertThat(Stream.generate(recorded::next)
                            .takeWhile(Objects::nonNull)
                            .map(Event::getTime))
                    .hasSize(3000)
                    .isSorted();
        }
    }

    @Test
    void aRecorderThatIsStoppedAtOnceStillSavesWhatHadBeenSent(@TempDir Path folder) {
        try (RunSender sender = pipeline.open("stopped", Defaults.settings())) {
            Runs.events("stopped", 300, Instant.EPOCH).forEach(sender::send);
            published.awaitRun(
                    "stopped",
                    run -> run.getEvents().getFitted() + run.getEvents().getRejected() == 300);
            StopSignal stop = new StopSignal();
            stop.stop();
            Path file = folder.resolve("stopped.avro");
            Cli.run(stop, "record", "--run stopped --output", file, "--bootstrap-server", pipeline.cluster())
                    .succeeded();
            assertThat(Cli.run("fit", file, "--json").succeeded().out()).hasLineCount(300);
        }
    }

    @Test
    void aRunsNameIsRefusedOnceItExists() {
        pipeline.sendRun("twice", Defaults.settings(), List.of());
        assertThatThrownBy(() -> pipeline.open("twice", Defaults.settings())).hasMessageContaining("already exists");
        assertThat(published.awaitState("twice", RunState.COMPLETE).getEvents())
                .isEqualTo(new EventCounts(0L, 0L, 0L, null));
    }

    @Test
    void anEventOf200000ParticlesWithAllColumnsPassesAndOneOverTheLimitIsRefused() {
        Event large = Runs.events(
                        "large",
                        SimulationSettings.builder()
                                .events(1)
                                .multiplicity(200_000)
                                .kinematics(true),
                        Instant.EPOCH)
                .get(0);
        large.setWeight(Collections.nCopies(200_000, 2f));
        Event tooLarge = Runs.events("large", 1, Instant.EPOCH).get(0);
        tooLarge.setPhi(FloatColumn.of(new float[Limits.MAX_PARTICLES + 1]));
        try (RunSender sender = pipeline.open("large", Defaults.settings())) {
            sender.send(large);
            assertThatThrownBy(() -> sender.send(tooLarge))
                    .hasMessage("event 0 has 250001 particles, and the limit is 250000");
            sender.end(null);
        }
        Summary run = published.awaitState("large", RunState.COMPLETE);
        assertThat(run.getMeanMultiplicity()).isEqualTo(200_000);
        assertThat(run.getHarmonics().get(0).getMean()).isCloseTo(0.2, within(0.01));
    }

    @Test
    void noBadRecordStopsOrSkewsAnotherRunAndEachCanBeInspected() {
        pipeline.sendRun("undisturbed", Runs.everything(), Runs.events("undisturbed", 400, Instant.EPOCH));
        List<Event> events = Runs.events("disturbed", 400, Instant.EPOCH);
        try (RunSender sender = pipeline.open("disturbed", Runs.everything())) {
            events.subList(0, 200).forEach(sender::send);
            sendBadRecords();
            events.subList(200, 400).forEach(sender::send);
            sender.end(null);
        }
        published.awaitState("undisturbed", RunState.COMPLETE);
        published.awaitState("disturbed", RunState.COMPLETE);
        Runs.assertSameResults(published.latest("disturbed"), published.latest("undisturbed"));

        Summary bad = published.awaitState("bad", RunState.COMPLETE);
        assertThat(bad.getEvents()).isEqualTo(new EventCounts(6L, 0L, 6L, null));
        published.awaitRun("bad", summary -> Long.valueOf(2).equals(summary.getRefusedRecords()));
        published.awaitState("no-end", RunState.IDLE);
        assertThat(published
                        .awaitState("no-start", RunState.COMPLETE)
                        .getEvents()
                        .getFitted())
                .isEqualTo(1);
        List<Rejection> rejections = published.all(Topics.REJECTED, Rejection.class);
        assertThat(rejections).hasSize(10);
        for (String cause : List.of(
                "C3 01",
                "null",
                "fingerprint",
                "claims 1073741824 floats",
                "after it was sent",
                "limit",
                "already begun",
                "already ended",
                "settings in the run's start")) {
            assertThat(rejections).anyMatch(rejection -> rejection.getReason().contains(cause), cause);
        }
    }

    private static void sendBadRecords() {
        Event event = Runs.events("bad", SimulationSettings.builder().events(1), Instant.EPOCH)
                .get(0);
        byte[] foreign = RecordCodec.encode(event);
        foreign[4]++;
        // After the header, the name, the number and the time comes the length of phi: 2^30 as a zigzag varint.
        byte[] boastful = RecordCodec.encode(event);
        System.arraycopy(new byte[] {-128, -128, -128, -128, 8}, 0, boastful, 16, 5);
        pipeline.sendToAll("bad/start", new RunStart("bad", Defaults.settings(), false));
        pipeline.sendRaw(0, "bad/start", RecordCodec.encode(new RunStart("bad", Defaults.settings(), false)));
        pipeline.sendRaw(0, "bad/0", "garbage bytes".getBytes(StandardCharsets.UTF_8));
        pipeline.sendRaw(1, "bad/1", null);
        pipeline.sendRaw(2, "bad/2", foreign);
        pipeline.sendRaw(0, "bad/3", boastful);
        pipeline.sendRaw(0, null, new byte[1]);
        event.setTime(Instant.parse("2200-01-01T00:00:00Z"));
        pipeline.sendBare(1, event);
        event.setTime(Instant.EPOCH);
        event.setRun("no-end");
        pipeline.sendBare(2, event);
        event.setRun("no-start");
        pipeline.sendBare(2, event);
        pipeline.sendToAll("no-start/end", new RunEnd("no-start", 1L, null));
        event.setRun("bad");
        event.setPhi(FloatColumn.of(new float[Limits.MAX_PARTICLES + 1]));
        pipeline.sendBare(2, event);
        pipeline.sendToAll("bad/end", new RunEnd("bad", 6L, null));
        pipeline.sendRaw(1, "bad/end", RecordCodec.encode(new RunEnd("bad", 7L, null)));
        RunSettings invalid = Defaults.settings();
        invalid.setHarmonics(List.of(99));
        pipeline.sendRaw(0, "invalid/start", RecordCodec.encode(new RunStart("invalid", invalid, false)));
    }

    private static List<Summary> timeless(List<Summary> windows) {
        List<Summary> copies = windows.stream().map(Defaults::copyOf).toList();
        copies.forEach(window -> {
            window.setStart(Instant.EPOCH);
            window.setEnd(Instant.EPOCH);
            window.getSamples().forEach(sample -> sample.getFit().setTime(Instant.EPOCH));
        });
        return copies;
    }
}
