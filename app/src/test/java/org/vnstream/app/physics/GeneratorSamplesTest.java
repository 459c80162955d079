package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.processor.analysis.RunAnalysis;
import org.vnstream.producer.files.EventFiles;
import org.vnstream.producer.files.ReadOptions;

/** Real generators' output, which is not distributed with the project, against an independent reader and fit. */
class GeneratorSamplesTest {
    @Test
    void everyEventGivesTheIndependentFlow() throws IOException {
        Path samples = Path.of(System.getProperty("vnstream.root")).resolveSibling("shared/samples");
        assumeTrue(Files.isDirectory(samples), "the generators' sample files are not here");
        JsonNode files =
                new ObjectMapper().readTree(samples.resolve("expected.json").toFile());
        assertThat(files).isNotEmpty();
        RunAnalysis analysis = RunAnalysis.of(Runs.settings().build());
        for (Map.Entry<String, JsonNode> file : files.properties()) {
            String path = samples.resolve(file.getKey()).toString();
            try (EventFiles events = EventFiles.open(List.of(path), ReadOptions.defaults())) {
                for (JsonNode expected : file.getValue()) {
                    Fit fit = analysis.analyse(events.next()).fit();
                    List<HarmonicFit> harmonics = fit.getHarmonics() == null ? List.of() : fit.getHarmonics();
                    assertThat(fit.getMultiplicity())
                            .as(path)
                            .isEqualTo(expected.get("multiplicity").asInt());
                    assertThat(harmonics.stream().mapToDouble(HarmonicFit::getV).toArray())
                            .as("%s, event %d", path, fit.getEvent())
                            .containsExactly(
                                    expected.path("v")
                                            .valueStream()
                                            .mapToDouble(JsonNode::asDouble)
                                            .toArray(),
                                    within(1e-5));
                }
            }
        }
    }
}
