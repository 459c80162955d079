package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;

/** A run's verdict, alerts and good windows, from a file and through Kafka. */
class RunVerdictTest {
    private static final String BEAM = "--preset lhc --multiplicity 300 --duration 300s --event-rate 40";

    @TempDir
    private static Path folder;

    private static Path dead;

    @BeforeAll
    static void simulateThirtyDegreesThatAreDeadForAThirdOfTheRun() {
        dead = folder.resolve("dead.avro");
        Cli.run("simulate", BEAM, "--weak-sector 100..130:1@100s..200s --output", dead)
                .succeeded();
    }

    private static double pull(JsonNode summary, int place, double truth) {
        JsonNode harmonic = summary.get("harmonics").get(place);
        return (harmonic.get("cumulant2").asDouble() - truth)
                / harmonic.get("cumulant2Error").asDouble();
    }

    @Test
    void aRunWithAFaultIsPartlyGoodAndItsGoodWindowsGiveTheTruth() {
        JsonNode run = Cli.run("analyse", dead, "--json --fail-unless-good")
                .failed(3, "PARTLY_GOOD")
                .json();
        assertThat(run.get("alerts").findValuesAsText("check")).containsExactly("map");
        assertThat(run.at("/events/sent").asInt()).isEqualTo(12_000);
        assertThat(run.at("/good/events/fitted").asDouble() / 12_000)
                .isEqualTo(run.at("/quality/goodShare").asDouble());
        assertThat(pull(run.get("good"), 0, 0.08)).isBetween(-3.0, 3.0);
        assertThat(pull(run.get("good"), 1, 0.03)).isBetween(-3.0, 3.0);
        assertThat(pull(run, 1, 0.03)).isGreaterThan(10);
        assertThat(Cli.run("analyse", dead, "--full").succeeded().out())
                .containsSubsequence("PARTLY_GOOD", "100° to 130°", "They leave out", "Flow", "the bad ones included")
                .doesNotContain("--harmonics");
    }

    @Test
    void theGoodWindowsCarryTheWarningsOnTheRunAsSuch() throws IOException {
        byte[] whole = Files.readAllBytes(dead);
        Path cut = Files.write(folder.resolve("cut.avro"), Arrays.copyOf(whole, whole.length * 9 / 10));

        JsonNode good = Cli.run("analyse", cut, "--json --rotate-events")
                .failed(1, "cut.avro")
                .json()
                .get("good");

        assertThat(good.get("state").asText()).isEqualTo("INCOMPLETE");
        assertThat(good.get("warnings").toString()).contains("stopped short", "calibration is not judged");
    }

    @Test
    void aHealthyRunIsGood() {
        Path healthy = folder.resolve("healthy.avro");
        Cli.run("simulate", BEAM, "--output", healthy).succeeded();
        assertThat(Cli.run("analyse", healthy, "--fail-unless-good").succeeded().out())
                .contains("GOOD: no stretch is bad")
                .doesNotContain("Alerts");
    }

    @Test
    void aReferenceIsTheGoodWindowsAndARunWithoutAnyIsRefused() throws IOException {
        Path partly = Files.writeString(
                folder.resolve("partly.json"),
                Cli.run("analyse", dead, "--json").succeeded().out());
        Path healthy = folder.resolve("short.avro");
        Cli.run("simulate", BEAM.replace("300s", "50s"), "--seed 2 --output", healthy)
                .succeeded();
        Cli.run("analyse", healthy, "--fail-unless-good --reference", partly).succeeded();

        Path broken = folder.resolve("broken.avro");
        Cli.run("simulate", BEAM.replace("300s", "50s"), "--weak-sector 100..130:1@0s --output", broken)
                .succeeded();
        Path bad = Files.writeString(
                folder.resolve("bad.json"),
                Cli.run("analyse", broken, "--json --reference", partly).out());
        Cli.run("analyse", healthy, "--reference", bad).failed(1, "no good window", "BAD");
    }

    @Test
    void aCalibrationTakesTheGoodRangesAlone() throws IOException {
        Path ranges = Files.writeString(
                folder.resolve("good.csv"),
                "run,start,end,quality\nr,1970-01-01T00:00:00Z,1970-01-01T00:01:40Z,GOOD\n"
                        + "r,1970-01-01T00:01:40Z,1970-01-01T00:05:00Z,BAD\n");
        Path table = folder.resolve("table.csv");
        Cli.run("calibrate", dead, "--good-ranges", ranges, "--output", table).succeeded();
        JsonNode corrected = Cli.run("analyse", dead, "--json --good-ranges", ranges, "--acceptance", table)
                .succeeded()
                .json();
        assertThat(pull(corrected, 1, 0.03)).isBetween(-3.0, 3.0);
    }

    @Test
    void aFileOutOfOrderOrWithoutTimesGivesItsTotalsAndNoVerdict() throws IOException {
        List<Event> events = new ArrayList<>(Runs.events("r", 1500, Instant.EPOCH));
        Collections.rotate(events, 700);
        Path shuffled = record("shuffled.avro", Runs.everything(), events);
        JsonNode run = Cli.run("analyse", shuffled, "--json --fail-unless-good")
                .failed(3, "NOT_JUDGED", "not in order of time")
                .json();
        assertThat(run.has("good")).isFalse();
        Runs.assertSame(
                run.get("harmonics"),
                Cli.run("analyse", shuffled, "--json --no-checks").json().get("harmonics"),
                "harmonics");

        Path untimed = Files.writeString(folder.resolve("untimed.csv"), "event,phi\n1,1\n2,2\n");
        Cli.run("analyse", untimed).succeeded();
        Cli.run("analyse", untimed, "--fail-unless-good").failed(3, "no collision times");
    }

    @Test
    void analyseAndTheLiveServiceAgreeOnTwoFaultsAndAChangeWhateverTheThreadsAndPartitions() {
        RunSettings settings = Runs.everything();
        settings.setUnfold(false);
        settings.setChanges(List.of(new Change(
                "r",
                "mask",
                Instant.ofEpochSecond(14),
                "shift",
                "Dead.",
                List.of(),
                false,
                null,
                List.of(new Area(new Range(100.0, 140.0), null)),
                false)));
        Path file = record(
                "faults.avro",
                settings,
                Runs.events(
                        "r",
                        SimulationSettings.lhcPbPb()
                                .multiplicity(100, 400)
                                .events(4000)
                                .fault(new Fault.WeakSector(
                                        1000, Long.MAX_VALUE, Math.toRadians(100), Math.toRadians(140), 0))
                                .fault(new Fault.Change(2400, 2800, Fault.Kind.PT_SCALE, 1.3)),
                        Instant.EPOCH));
        JsonNode expected = judgement(Cli.run("analyse", file, "--json --threads 1"));
        assertThat(expected.get("alerts").findValuesAsText("check")).contains("map", "pt");
        assertThat(expected.at("/quality/verdict").asText()).isEqualTo("PARTLY_GOOD");
        assertThat(expected.at("/good/byClass")).hasSize(2);
        Runs.assertSame(judgement(Cli.run("analyse", file, "--json --threads 3")), expected, "three threads");
        for (int partitions : new int[] {1, 5}) {
            try (Pipeline pipeline = new Pipeline(folder.resolve("kafka" + partitions), partitions)
                    .withProcessor(Math.min(2, partitions), Defaults.settings())) {
                Cli replay = Cli.run("replay", file, "--json --bootstrap-server", pipeline.cluster());
                Runs.assertSame(judgement(replay), expected, partitions + " partitions");
            }
        }
    }

    @Test
    @Tag("long")
    void tenThousandWindowsAreJudgedInASmallHeap() {
        Path file = folder.resolve("long.avro");
        Cli.run("simulate", "--multiplicity 12 --events 300000 --event-rate 30 --window 1s --output", file)
                .succeeded();
        try (Child analyse = Child.vnstream(
                folder, Map.of(), List.of("-Xmx256m"), "analyse", file, "--check-min-events 30 --harmonics 2 --full")) {
            assertThat(analyse.awaitExit()).as(analyse::output).isZero();
            assertThat(analyse.output()).contains("300000 sent", "to +2:46:40", "of the events lie in good stretches");
        }
    }

    private static Path record(String name, RunSettings settings, List<Event> events) {
        Path file = folder.resolve(name);
        try (RecordingWriter writer = new RecordingWriter(file, "r", settings)) {
            events.forEach(writer::write);
            writer.end(null);
        }
        return file;
    }

    /** The alerts, quality and good windows, without what depends on the clock or the run's name. */
    private static JsonNode judgement(Cli command) {
        ObjectNode json = ((ObjectNode) command.succeeded().json()).retain("alerts", "quality", "good");
        json.findParents("run")
                .forEach(parent -> ((ObjectNode) parent).remove(List.of("run", "id", "revision", "since", "until")));
        List<JsonNode> alerts = json.get("alerts")
                .valueStream()
                .sorted(Comparator.comparing(JsonNode::toString))
                .toList();
        json.putArray("alerts").addAll(alerts);
        return json;
    }
}
