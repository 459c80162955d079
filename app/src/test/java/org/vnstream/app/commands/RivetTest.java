package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;

/** A generator's events without flow, against Rivet's correlators. The file is not ours to ship, so this may be skipped. */
class RivetTest {
    private static final Path FOLDER = Cli.ROOT.resolveSibling("shared").resolve("angantyr");

    /**
     * Two values nearly cancel, and miss Rivet's by 1.05e-5 and 1.7e-5, since an event's angles have 32 bits. These are what
     * numpy gives from such angles.
     */
    private static final Map<String, Double> BY_NUMPY =
            Map.of("rivet 7-11 four3", 1.1956387072254195e-10, "rivet 11-14 gapTwo4", -9.697492064404948e-06);

    private static JsonNode analyse(JsonNode expected, List<String> more) {
        List<String> words = new ArrayList<>(
                List.of("analyse", FOLDER.resolve(expected.get("file").asText()).toString(), "--json"));
        expected.get("options").forEach(word -> words.add(word.asText()));
        words.addAll(more);
        return Cli.run(words.toArray()).succeeded().json();
    }

    private static JsonNode expected() throws IOException {
        assumeTrue(Files.isDirectory(FOLDER), "there is no folder with the generator's events");
        return Cli.parse(Files.readString(FOLDER.resolve("rivet.json")));
    }

    private static Stream<JsonNode> classes(JsonNode summary) {
        return Stream.concat(Stream.of(summary), summary.get("byClass").valueStream());
    }

    @ParameterizedTest
    @ValueSource(strings = {"rivet", "rivetWeighted"})
    void correlatorsAsTextAreThoseOfRivet(String key) throws IOException {
        JsonNode expected = expected();
        List<String> options = new ArrayList<>(List.of("--region A:eta=..-0.5 --region B:eta=0.5.."));
        options.add(key.equals("rivet") ? "--no-event-weights" : "--event-weights");
        for (String n : List.of("2", "3", "4")) {
            Stream.of(
                            "--correlator two#=all{#,-#} --correlator four#=all{#,#,-#,-#}",
                            "--correlator gapTwo#=A{#}B{-#} --correlator gapFour#=A{#,#}B{-#,-#}",
                            "--result c4#=narrow(four#-2*two#^2) --result gapC4#=gapFour#-2*gapTwo#^2")
                    .forEach(text -> options.add(text.replace("#", n)));
        }

        assertThat(classes(analyse(expected, options))).hasSize(4).allSatisfy(summary -> {
            for (String n : List.of("2", "3", "4")) {
                for (String name : List.of("two", "four", "c4", "gapTwo", "gapFour", "gapC4")) {
                    double rivet = expected.get(key)
                            .get(summary.get("class").asText())
                            .get(n)
                            .get(name)
                            .asDouble();
                    String place = String.join(" ", key, summary.get("class").asText(), name + n);
                    assertThat(summary.get("defined").get(name + n).asDouble())
                            .as(place)
                            .isCloseTo(BY_NUMPY.getOrDefault(place, rivet), withinPercentage(1e-3));
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"--pooled-cumulants", "--no-pooled-cumulants"})
    void noiseGetsAnUpperLimitAndNoRoot(String pooling) throws IOException {
        ObjectNode expected = (ObjectNode) expected();
        expected.withArray("options").removeIf(word -> word.asText().equals("--pooled-cumulants"));

        JsonNode summary = analyse(expected, List.of(pooling));

        assertThat(classes(summary).flatMap(one -> one.get("harmonics").valueStream()))
                .hasSize(12)
                .allSatisfy(harmonic -> assertThat(harmonic.fieldNames())
                        .toIterable()
                        .contains("cumulant4Limit", "cumulant6Limit", "gapCumulant4Limit")
                        .doesNotContain("cumulant4", "cumulant6", "gapCumulant4"));
        assertThat(summary.get("weighting").asText())
                .contains(pooling.startsWith("--no") ? "about alike" : "by its number of tuples");
    }
}
