package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Events fitted by an independent program in Python, which certifies each maximum by its optimality conditions. */
class ReferenceCasesTest {
    static Stream<Arguments> cases() {
        return Stream.of(
                        "paper",
                        "lhc",
                        "few-particles",
                        "step-acceptance",
                        "smooth-acceptance",
                        "harmonics-1-to-6",
                        "elliptic-only")
                .flatMap(name -> Stream.of(Arguments.of(name, "scalar"), Arguments.of(name, "vector")));
    }

    @Test
    void theVectorKernelIsTheDefault() {
        assertThat(FlowFitter.kernel()).isEqualTo("vector");
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyEventMatches(String name, String kernelName) throws IOException {
        Kernel kernel = kernelName.equals("scalar")
                ? new ScalarKernel()
                : Kernels.vector().orElseThrow();
        Map<Integer, Particles> events = new HashMap<>();
        for (String row : lines(name + ".csv").stream().skip(1).toList()) {
            String[] cells = row.split(",");
            events.computeIfAbsent(Integer.valueOf(cells[0]), number -> new Particles())
                    .add(Float.parseFloat(cells[1]), cells.length > 2 ? Float.parseFloat(cells[2]) : 1);
        }
        List<String> results = lines(name + ".jsonl");
        assertThat(results).hasSize(events.size());
        ObjectMapper json = new ObjectMapper();
        for (String line : results) {
            JsonNode expected = json.readTree(line);
            List<Harmonic> truth = new ArrayList<>();
            expected.get("truth").forEach(node -> truth.add(harmonic(node)));
            FitSettings settings =
                    FitSettings.of(truth.stream().mapToInt(Harmonic::n).toArray());
            FlowFit fit = new FlowFitter(settings, kernel)
                    .fit(events.get(expected.get("event").asInt()), new Flow(truth));

            assertThat(fit.status().name()).isEqualTo(expected.get("status").asText());
            assertThat(fit.multiplicity())
                    .isEqualTo(expected.get("multiplicity").asInt());
            expected.get("harmonics").forEach(node -> assertHarmonic(fit, node));
            assertTests(fit.tests().get(Hypothesis.ISOTROPY), expected.at("/tests/isotropy"));
            assertTests(fit.tests().get(Hypothesis.TRUTH), expected.at("/tests/truth"));
        }
    }

    private static void assertHarmonic(FlowFit fit, JsonNode node) {
        Harmonic expected = harmonic(node);
        FittedHarmonic actual = fit.harmonic(expected.n());
        assertThat(actual.x()).isCloseTo(expected.x(), within(1e-6));
        assertThat(actual.y()).isCloseTo(expected.y(), within(1e-6));
        assertThat(actual.psi()).isCloseTo(expected.psi(), within(1e-6 / expected.v()));
        assertClose(actual.vError(), node.get("vError"));
        assertClose(actual.psiError(), node.get("psiError"));
        assertClose(fit.qVectors().orElseThrow().correlator(expected.n(), -expected.n()), node.get("twoParticle"));
    }

    private static void assertTests(TestResults actual, JsonNode expected) {
        if (expected.isNull()) {
            assertThat(actual).isNull();
            return;
        }
        assertTest(actual.wald(), expected.get("wald"));
        assertTest(actual.likelihoodRatio(), expected.get("likelihoodRatio"));
        assertTest(actual.score(), expected.get("score"));
    }

    private static void assertTest(Optional<ChiSquared> actual, JsonNode expected) {
        assertClose(actual.orElseThrow().statistic(), expected.get("statistic"));
        assertThat(actual.orElseThrow().dof()).isEqualTo(expected.get("dof").asInt());
        assertClose(
                new ChiSquared(
                                expected.get("statistic").asDouble(),
                                expected.get("dof").asInt())
                        .pValue(),
                expected.get("pValue"));
    }

    private static void assertClose(double actual, JsonNode expected) {
        assertThat(actual).isCloseTo(expected.asDouble(), withinPercentage(0.01));
    }

    private static Harmonic harmonic(JsonNode node) {
        return new Harmonic(
                node.get("n").asInt(), node.get("v").asDouble(), node.get("psi").asDouble());
    }

    private static List<String> lines(String file) throws IOException {
        try (InputStream in = ReferenceCasesTest.class.getResourceAsStream("/cases/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        }
    }
}
