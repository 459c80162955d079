package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.analysis.FlowAnalysis;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.FixedFields;
import org.vnstream.sink.report.SummaryJson;

/** A fourth root is given for flow, and not for noise. */
@Tag("long")
class RootsTest {
    /** V3 and V4 are Gaussian, so that they have no true v_n{4}. */
    @ParameterizedTest
    @CsvSource({"700,false", "3500,false", "3500,true"})
    void noiseGetsARootInOneRunOfAHundredAtMost(int events, boolean pooled) {
        RunSettings settings = Runs.settings()
                .setClasses(
                        new ClassSpec(ClassVariable.CENTRALITY, List.of(0.0, 5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0)))
                .setPooledCumulants(pooled)
                .setEtaGap(0.4)
                .build();

        List<List<String>> shown = IntStream.range(0, 200)
                .parallel()
                .mapToObj(seed -> {
                    FlowAnalysis analysis = new FlowAnalysis(settings);
                    Runs.events(SimulationSettings.builder()
                                    .seed(seed)
                                    .events(events)
                                    .multiplicity(100, 800)
                                    .centrality(true)
                                    .kinematics(true)
                                    .flow(Map.of(2, 0.1))
                                    .besselGaussian(Map.of(2, 0.02, 3, 0.02, 4, 0.01)))
                            .forEachOrdered(analysis::add);
                    return analysis.summaries("r").stream()
                            .flatMap(summary -> FixedFields.results(summary).stream())
                            .filter(one -> one.getName().matches("(gapC|c)umulant[46]"))
                            .filter(one -> one.getN() > 2 && one.getAbsent() == null)
                            .map(one -> one.getName() + " v" + one.getN())
                            .toList();
                })
                .filter(roots -> !roots.isEmpty())
                .toList();

        assertThat(shown).hasSizeLessThanOrEqualTo(2);
    }

    /** The three kinds of run reach their six errors by many events, by large ones, and by some of each. */
    @Test
    void flowThatLiesSixErrorsFromZeroGetsItsRoot() {
        List<JsonNode> v2 = Stream.of(
                        sixErrors(5000, 200, 0.0543), sixErrors(200, 1000, 0.0486), sixErrors(1000, 200, 0.0728))
                .flatMap(List::stream)
                .toList();

        assertThat(v2).allMatch(one -> one.has("cumulant4") != one.has("cumulant4Limit"));
        assertThat(v2.stream().filter(one -> one.has("cumulant4")).count() / (double) v2.size())
                .isGreaterThanOrEqualTo(0.95);
    }

    private static List<JsonNode> sixErrors(int events, int multiplicity, double flow) {
        List<JsonNode> v2 = IntStream.range(0, 400)
                .parallel()
                .mapToObj(seed -> SummaryJson.of(Runs.summary(
                                SimulationSettings.builder()
                                        .seed(seed)
                                        .events(events)
                                        .multiplicity(multiplicity)
                                        .flow(Map.of(2, flow)),
                                Runs.settings().setHarmonics(List.of(2))))
                        .at("/harmonics/0"))
                .toList();
        double error = v2.stream()
                .mapToDouble(one -> one.get("signedCumulant4Error").asDouble())
                .average()
                .orElseThrow();
        assertThat(Math.pow(flow, 4) / error).isCloseTo(6, within(0.1));
        return v2;
    }
}
