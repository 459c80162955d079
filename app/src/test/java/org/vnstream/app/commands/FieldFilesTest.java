package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;

/** Small files in the dialects of generators and in the forms in which people save tables. Each stands for a kind. */
class FieldFilesTest {
    private static final Path FIELD = Cli.ROOT.resolve("app/src/test/field");

    @TestFactory
    Stream<DynamicTest> everyCaseHasItsResult() throws IOException {
        return cases(FIELD);
    }

    /** Not all of these files are ours to ship, so this may be skipped. */
    @TestFactory
    Stream<DynamicTest> everyCaseOfOtherWritersAndUnsafeGuessesHasItsResult() throws IOException {
        Path shared = Cli.ROOT.resolveSibling("shared");
        assumeTrue(Files.isDirectory(shared.resolve("guesses")), "there is no folder of such files");
        return Stream.concat(cases(shared.resolve("writers")), cases(shared.resolve("guesses")));
    }

    private static Stream<DynamicTest> cases(Path folder) throws IOException {
        return Cli.parse(Files.readString(folder.resolve("cases.json")))
                .valueStream()
                .map(one -> DynamicTest.dynamicTest(one.get("what").asText(), () -> check(folder, one)));
    }

    private static void check(Path folder, JsonNode expected) {
        Path file = folder.resolve(expected.get("file").asText());
        List<Object> args = new ArrayList<>(List.of("fit", "--json", file));
        for (JsonNode option : expected.get("options")) {
            args.add(option.asText().endsWith(".root") ? folder.resolve(option.asText()) : option.asText());
        }
        Cli fit = Cli.run(args.toArray());
        assertThat(fit.err().replace(file.toString(), ""))
                .contains(expected.path("says").asText());
        if (expected.has("multiplicities")) {
            List<JsonNode> events = fit.succeeded().jsonLines();
            assertThat(events)
                    .hasSize(expected.path("events")
                            .asInt(expected.get("multiplicities").size()));
            events = events.subList(0, expected.get("multiplicities").size());
            assertThat(events)
                    .extracting(event -> event.get("multiplicity"))
                    .containsExactlyElementsOf(expected.get("multiplicities"));
            for (int i = 0; i < events.size(); i++) {
                assertThat(events.get(i).at("/harmonics/0/twoParticle").asDouble())
                        .isCloseTo(expected.get("twoParticle2").get(i).asDouble(), within(3e-5));
            }
        }
    }

    @Test
    void timesAndImpactParametersReachTheRows() {
        assertThat(Cli.run("fit", FIELD.resolve("time-seconds.csv"), "--csv").out())
                .contains(",2025-11-30T10:53:20Z,");
        assertThat(Cli.run("fit", FIELD.resolve("time-fm.csv"), "--csv")
                        .succeeded()
                        .out())
                .doesNotContain("1970");
        assertThat(Cli.run("fit", FIELD.resolve("angantyr.hepmc"), "--csv")
                        .out()
                        .lines()
                        .skip(1))
                .hasSize(2)
                .allMatch(row -> row.contains(",9.5,"));
    }

    @Test
    void inspectSaysWhatIsTakenAndWhatIsNeeded() {
        assertThat(Cli.run("inspect", FIELD.resolve("momx.csv")).succeeded().out())
                .contains("event tables", "px = momx", "phi = atan2(py, px)", "Needs no further option");
        assertThat(Cli.run("inspect", FIELD.resolve("smash-spectators.oscar"))
                        .succeeded()
                        .out())
                .contains("OSCAR2013", "ncoll", "interacted");
        assertThat(Cli.run("inspect", FIELD.resolve("no-header.txt"), "--header a,b,c,d")
                        .succeeded()
                        .out())
                .contains("Needs: ", "--column px=");
        Cli.run("inspect", FIELD.resolve("momx.csv"), "--column azimuth=1").failed(2, "NAME=EXPRESSION", "vertex_z");
    }

    @Test
    void aSettingsFileCutsARecordingWhichKeepsItsTimes(@TempDir Path folder) throws IOException {
        Path recording = folder.resolve("run.avro");
        Cli.run("simulate", "--events 3 --output", recording).succeeded();
        Path config = Files.writeString(
                folder.resolve("cuts.yaml"),
                "column:\n  weight: max(phi, 1)\nwhere: event != 1 && min(event, 1) >= 0\n");
        List<JsonNode> all = Cli.run("fit", recording, "--json").jsonLines();
        assertThat(Cli.run("fit", recording, "--json --config", config)
                        .succeeded()
                        .jsonLines())
                .extracting(fit -> fit.get("time").asText())
                .containsExactly(
                        all.get(0).get("time").asText(), all.get(2).get("time").asText());
    }
}
