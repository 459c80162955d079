package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.vnstream.app.rig.Cli;

/** Real generators' output against an independent reader and fit. The files are not ours to ship, so this may be skipped. */
class PublicSamplesTest {
    private static final Path SAMPLES = Cli.ROOT.resolveSibling("shared").resolve("samples");

    private static JsonNode expected() throws IOException {
        assumeTrue(Files.isDirectory(SAMPLES), "there is no folder of public samples");
        return Cli.parse(Files.readString(SAMPLES.resolve("expected.json")));
    }

    @TestFactory
    Stream<DynamicTest> everyFileGivesItsMultiplicitiesChargedCountsAndFlow() throws IOException {
        return expected().properties().stream()
                .map(file -> DynamicTest.dynamicTest(
                        file.getKey(), () -> check(SAMPLES.resolve(file.getKey()), file.getValue())));
    }

    @Test
    void hydrodynamicsOutputGoesThroughKafkaOnTheVectorKernel() throws IOException {
        String file = "oscar1997a/iebe_finalResults_OSCAR.DAT";
        JsonNode events = expected().get(file);
        JsonNode summary =
                Cli.run("replay", SAMPLES.resolve(file), "--json").succeeded().json();
        assertThat(summary.at("/activity/kernel").asText()).isEqualTo("vector");
        for (int k = 0; k < 3; k++) {
            SummaryStatistics v = new SummaryStatistics();
            for (JsonNode event : events) {
                v.addValue(event.get("v").get(k).asDouble());
            }
            assertThat(summary.get("harmonics").get(k).get("mean").asDouble()).isCloseTo(v.getMean(), within(1e-5));
            assertThat(summary.get("harmonics").get(k).get("variance").asDouble())
                    .isCloseTo(v.getVariance(), within(1e-6));
        }
    }

    private static void check(Path file, JsonNode events) {
        List<JsonNode> fits = Cli.run("fit", file, "--json").succeeded().jsonLines();
        assertThat(fits).hasSize(events.size());
        for (int i = 0; i < fits.size(); i++) {
            assertThat(fits.get(i).get("multiplicity")).isEqualTo(events.get(i).get("multiplicity"));
            JsonNode v = events.get(i).path("v");
            assertThat(fits.get(i).path("harmonics").size()).isEqualTo(v.size());
            for (int k = 0; k < v.size(); k++) {
                assertThat(fits.get(i).get("harmonics").get(k).get("v").asDouble())
                        .as("event %d", i)
                        .isCloseTo(v.get(k).asDouble(), within(1e-5));
            }
        }
        Cli charged = Cli.run("fit", file, "--json --charged");
        if (events.get(0).has("charged")) {
            assertThat(charged.succeeded().jsonLines())
                    .extracting(fit -> fit.get("multiplicity"))
                    .isEqualTo(events.findValues("charged"));
        } else {
            charged.failed(1, "--charged");
        }
    }
}
