package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.vnstream.app.rig.Runs.assertSame;
import static org.vnstream.app.rig.Runs.events;
import static org.vnstream.app.rig.Runs.everything;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.app.rig.Child;
import org.vnstream.avro.Event;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.RecordJson;

/** Processors with different CPUs must publish the same. A JVM has one kernel, so a child runs the scalar one. */
public class BothKernelsTest {
    private static final int WINDOW = 200;
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void theKernelsGiveTheSameSummariesOfSmallEvents(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("scalar.json");
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                file.toString());
        try (Child child = new Child(folder, Map.of(), command)) {
            JsonNode vector = summaries();
            assertThat(child.awaitExit()).as(child::output).isZero();
            assertThat(child.output()).contains("scalar");
            assertThat(RunAnalysis.kernel()).isEqualTo("vector");
            assertSame(JSON.readTree(file.toFile()), vector, "window");
            assertThat(vector)
                    .as("some fitted v3 has no plane")
                    .anyMatch(window ->
                            planes(window) < window.at("/events/fitted").asLong());
        }
    }

    public static void main(String[] args) throws IOException {
        JSON.writeValue(Path.of(args[0]).toFile(), summaries());
        System.out.println(RunAnalysis.kernel());
    }

    private static long planes(JsonNode window) {
        JsonNode histogram = window.at("/harmonics/1/psiHistogram/counts");
        return histogram.isMissingNode()
                ? Long.MAX_VALUE
                : histogram.valueStream().mapToLong(JsonNode::asLong).sum();
    }

    private static JsonNode summaries() {
        RunSettings all = everything();
        all.setEtaBins(List.of(-0.8, 0.0, 0.8));
        all.setNullFlow(List.of(new FlowValue(2, 0.08), new FlowValue(3, 0.03), new FlowValue(4, 0.01)));
        all.setRotationSeed(1L);
        RunSettings elliptic = everything();
        elliptic.setHarmonics(List.of(2));
        List<Event> events =
                events("r", SimulationSettings.lhcPbPb().multiplicity(8, 60).events(30 * WINDOW), Instant.EPOCH);
        ArrayNode summaries = JSON.createArrayNode();
        addWindows(summaries, RunAnalysis.of(all), events);
        addWindows(summaries, RunAnalysis.of(elliptic), events.subList(0, 10 * WINDOW));
        return summaries;
    }

    private static void addWindows(ArrayNode summaries, RunAnalysis analysis, List<Event> events) {
        for (int first = 0; first < events.size(); first += WINDOW) {
            Sums sums = analysis.emptySums();
            events.subList(first, first + WINDOW).forEach(event -> analysis.add(analysis.analyse(event), sums));
            summaries.add(RecordJson.toJson(analysis.summarise(sums, true)));
        }
    }
}
