package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Runs;
import org.vnstream.schemas.Defaults;

class AnalyseCommandTest {
    @Test
    void theGoodRangesOfAnotherRunAreWarnedOf(@TempDir Path own) throws IOException {
        Cli.run("simulate", "--run a --events 5 --output", own.resolve("a.avro"))
                .succeeded();
        for (String run : List.of("a", "b")) {
            Path ranges = Files.writeString(
                    own.resolve("good.csv"),
                    "run,start,end,quality\n" + run + ",1970-01-01T00:00:00Z,1970-01-01T00:01:00Z,GOOD\n");
            String told = Cli.run("analyse", own.resolve("a.avro"), "--good-ranges", ranges)
                    .succeeded()
                    .err();
            assertThat(told.contains("those of the run b, and the events are of the run \"a\""))
                    .as(told)
                    .isEqualTo(run.equals("b"));
        }
    }

    /** What windows, checks and delivery give. {@code RunVerdictTest} compares the verdicts. */
    private static final List<String> OF_THE_STREAM = List.of(
            "run",
            "start",
            "end",
            "revision",
            "checks",
            "baseline",
            "activity",
            "missedVerdict",
            "watched",
            "recentMap",
            "referenceSums",
            "alerts",
            "quality",
            "good");

    private static final String PHYSICS =
            "--eta-gap 0.4 --pt-bins 0.2,1,3 --eta-bins=-0.8,0,0.8 --unfold --symmetric-cumulants --classes multiplicity:0,900,4000";

    @TempDir
    static Path folder;

    private static Pipeline pipeline;

    @BeforeAll
    static void startKafka() {
        pipeline = new Pipeline(folder, 3).withProcessor(2, Defaults.settings());
    }

    @AfterAll
    static void stopKafka() {
        pipeline.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "lhc", "pbpb"})
    void eachPresetGivesReplaysSummaryOnAnyNumberOfThreads(String preset) {
        Path file = folder.resolve(preset + ".avro");
        Cli.run("simulate", "--events 400 --preset " + preset, PHYSICS, "--output", file)
                .succeeded();
        assertSameAsReplay(file, preset);
    }

    @Test
    void hydrodynamicsOutputGivesReplaysSummary() {
        Path file = Cli.ROOT.resolveSibling("shared").resolve("samples/oscar1997a/iebe_finalResults_OSCAR.DAT");
        assumeTrue(Files.exists(file), "there is no folder of public samples");
        assertSameAsReplay(file, "hydro");
    }

    @Test
    void invalidEventsAreRejectedForTheSameReasons() throws IOException {
        Path file = Files.writeString(folder.resolve("bad.csv"), "event,phi,time\n0,1,5\n1,nan,6\n2,1,-7\n3,nan,8\n");
        assertSameAsReplay(file, "bad");
        assertThat(Cli.run("analyse", file, "--full").succeeded().out()).contains("is not finite", "before 1970");
    }

    @Test
    void aCutFileGivesItsWholeEventsAndFails() throws IOException {
        Path file = folder.resolve("cut.csv");
        Files.writeString(file, "event,phi,pt\n0,1,1\n1,2,1\n2,3,1\n2,3");

        Cli analysis = Cli.run("analyse", file, "--json").failed(1, "cut off");

        assertThat(analysis.json().path("state").asText()).isEqualTo("INCOMPLETE");
        assertThat(analysis.json().at("/events/sent").asInt()).isEqualTo(2);
    }

    private static void assertSameAsReplay(Path file, String run) {
        JsonNode replayed =
                physics(Cli.run("replay", file, "--json --run " + run, "--bootstrap-server", pipeline.cluster()));
        for (int threads : new int[] {1, 2, 5}) {
            Runs.assertSame(physics(Cli.run("analyse", file, "--json --threads " + threads)), replayed, run);
        }
    }

    private static JsonNode physics(Cli command) {
        ObjectNode json = (ObjectNode) command.succeeded().json();
        json.path("byClass").forEach(one -> ((ObjectNode) one).remove(OF_THE_STREAM));
        return json.remove(OF_THE_STREAM);
    }

    @Test
    void goodRangesAreReadAsASpreadsheetSavesThemAndContradictionsAreRefused() throws IOException {
        Path events = Files.writeString(
                folder.resolve("timed.csv"), "event,time,phi\n1,2026-03-01T12:00:00Z,1\n2,2026-03-01T12:00:01Z,2\n");
        String good =
                "Shift report;;;;\nRun;Start;End;Quality;\nr;2026-03-01 12:00:01;2026-03-01 13:00:05+0100;good;\n;;;;\n";
        Path ranges = Files.writeString(folder.resolve("good.csv"), good);
        assertThat(Cli.run("analyse", events, "--json --good-ranges", ranges)
                        .succeeded()
                        .json()
                        .at("/events/sent")
                        .asInt())
                .isEqualTo(1);
        Files.writeString(ranges, good + "r;2026-03-01T12:00:02Z;2026-03-01T12:00:03Z;BAD;\n");
        Cli.run("analyse", events, "--good-ranges", ranges).failed(1, "overlaps");
        Files.writeString(ranges, good + "s;2026-03-01T12:00:06Z;2026-03-01T12:00:07Z;GOOD;\n");
        Cli.run("analyse", events, "--good-ranges", ranges).failed(1, "has the runs r, s");
    }
}
