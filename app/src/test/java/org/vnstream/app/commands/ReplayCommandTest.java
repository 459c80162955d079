package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;

class ReplayCommandTest {
    @TempDir
    private Path folder;

    @Test
    void aCutOffFileDeliversItsWholeEventsAndLeavesTheRunIncomplete() throws IOException {
        Path table = folder.resolve("events.csv");
        Cli.run("simulate", "--events 3 --multiplicity 50 --output", table).succeeded();
        Files.writeString(table, "2,broken\n", StandardOpenOption.APPEND);
        JsonNode summary = Cli.run("replay", table, "--json --partitions 1")
                .failed(1, "events.csv", "152")
                .json();
        assertThat(summary.get("state").asText()).isEqualTo("INCOMPLETE");
        assertThat(summary.get("events")).hasToString("{\"sent\":2,\"fitted\":2,\"rejected\":0}");
    }

    @Test
    void aSavedSummaryIsTheReferenceOfALaterRunClassByClass() throws IOException {
        try (Pipeline pipeline = new Pipeline(folder, 2).withProcessor()) {
            String usual = "--json --multiplicity 100..300 --classes multiplicity:0,200,400 --bootstrap-server "
                    + pipeline.cluster();
            Path good = folder.resolve("good.json");
            // Windows PowerShell saves redirected output in UTF-16.
            Files.writeString(
                    good,
                    Cli.run("simulate", usual, "--events 2000").succeeded().out(),
                    StandardCharsets.UTF_16);

            JsonNode same = Cli.run("simulate", usual, "--seed 2 --reference", good)
                    .succeeded()
                    .json();
            assertThat(same.findValues("checks").stream()
                            .flatMap(checks -> checks.findValuesAsText("verdict").stream()))
                    .hasSize(4 + 3 + 3)
                    .containsOnly("GOOD");
            JsonNode drifted = Cli.run("simulate", usual, "--seed 2 --flow-shift 2:0.8@0s --reference", good)
                    .succeeded()
                    .json();
            assertThat(drifted.at("/byClass/1/checks/0/reason").asText()).startsWith("v2 has changed by -");

            Cli.run("simulate", usual, "--harmonics 2 --reference", good).failed(1, "other settings", "harmonics");
            Cli.run("simulate", usual, "--reference", Files.writeString(good, "{\"run\": 1}"))
                    .failed(1, "not a run's summary");
        }
    }

    @Test
    void theDemoPrintsItsAddressAndLiveWindowsAndStopsCleanlyOnASignal() {
        try (Child demo =
                Child.vnstream(folder, "demo", "--http-port 0 --event-rate 50 --multiplicity 100..400 --run d")) {
            Http sink = new Http(demo.awaitLine("Dashboard: "));
            Published.eventually(
                    () -> assertThat(sink.get("/api/runs/d/windows").body()).contains("\"closed\":true"));
            assertThat(sink.get("/").body()).contains("<html");
            assertThat(demo.stop()).as(demo::output).isZero();
            assertThat(demo.output())
                    .contains("COMPLETE", "scalar")
                    .doesNotContain("INCOMPLETE", "WARN", "ERROR", "INFO");
            assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith("vnstream-"));
        }
    }
}
