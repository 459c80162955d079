package org.vnstream.app.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;

class ReferenceTest {
    @TempDir
    private Path folder;

    @Test
    void aReferenceJudgesTheFirstWindowAndAConfigCanSwitchACheckOff() throws IOException {
        String beam = "--preset pbpb --multiplicity 100..200 --event-rate 500 --window 1s --json --events";
        ObjectNode good =
                (ObjectNode) Cli.run("simulate", beam, 2000).succeeded().json();
        Path reference = Files.writeString(
                folder.resolve("good.json"), good.put("state", "INCOMPLETE").toString());
        Path config = Files.writeString(
                folder.resolve("checks.yml"), "check:\n  charge: 'off'\n  multiplicity: [5%, 20%, 'off']\n");

        Cli run = Cli.run(
                        "simulate",
                        beam,
                        1000,
                        "--seed 2 --fault pt-scale=1.2@0s --reference",
                        reference,
                        "--config",
                        config)
                .succeeded();

        assertThat(run.err()).contains("INCOMPLETE and not COMPLETE");
        Map<String, JsonNode> watched = run.json()
                .get("watched")
                .valueStream()
                .collect(Collectors.toMap(one -> one.at("/status/check").asText(), one -> one));
        assertThat(watched).doesNotContainKey("charge");
        assertThat(watched.get("pt").at("/status/reason").asText()).contains("mean pt has changed by +");
        assertThat(watched.get("map").at("/status/verdict").asText()).isEqualTo("GOOD");
        assertThat(watched.get("multiplicity").at("/tolerance/alarm").asDouble())
                .isEqualTo(0.2);
    }

    @Test
    void anUnknownCheckAndABadToleranceAreRefused() {
        Cli.run("simulate", "--check flo=off").failed(2, "names no check", "duplicatedTracks");
        Cli.run("simulate", "--check flow=1,2").failed(2, "warning, alarm and drift");
        Cli.run("simulate", "--check flow=0,2,3").failed(2, "above 0");
        Cli.run("simulate", "--check flow=5,15,off").failed(2, "such as 5%");
    }
}
