package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.vnstream.app.rig.Runs.assertSame;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.app.rig.Cli;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.files.AcceptanceTables;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.report.SummaryJson;

/** The settings files in {@code examples} give the truth of {@link ToyEvents}, through a 40° hole. */
class RecipesTest {
    @TempDir
    private static Path folder;

    private static Study toy;
    private static String hole;

    @BeforeAll
    static void makeEvents() {
        toy = Study.of(folder.resolve("toy.avro"), ToyEvents.of(1, 2000, 800));
        AcceptanceTables.write(ToyEvents.HOLE, folder.resolve("hole.csv"));
        hole = " --no-checks --likelihood conditional --acceptance " + folder.resolve("hole.csv");
    }

    static List<Path> recipes() throws IOException {
        try (Stream<Path> files = Files.list(Cli.ROOT.resolve("examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    private static RunSettings settingsOf(JsonNode summary) {
        return RecordJson.fromJson(summary.get("settings"), RunSettings.class);
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void aRecipeGivesItsTruth(Path recipe) {
        JsonNode summary = toy.analyse("--config " + recipe + hole);

        assertThat(settingsOf(summary).getResults()).isNotEmpty().allSatisfy(result -> {
            String name = result.substring(0, result.indexOf('='));
            double truth = ToyEvents.truth().get(name);
            Study.assertRight(summary, "/defined/" + name, truth, 0.15 * Math.abs(truth));
        });
    }

    @Test
    void theProcessorGivesWhatAnalyseDoes() throws IOException {
        RunSettings settings = allRecipes();

        assertSame(
                SummaryJson.of(StreamedRun.summary(ToyEvents.of(2, 1100, 200), settings, folder.resolve("state")))
                        .required("defined"),
                SummaryJson.of(Runs.summary(ToyEvents.of(2, 1100, 200), settings))
                        .get("defined"),
                "defined");
    }

    @Test
    @Tag("long")
    void theirPullsAboutTheTruthAreThoseOfANormalValue() throws IOException {
        RunSettings settings = allRecipes();

        new Pulls(400, seed -> Runs.summary(ToyEvents.of(seed, 2000, 800), settings))
                .assertAbout(ToyEvents.truth().entrySet().stream()
                        .collect(Collectors.toMap(one -> "defined." + one.getKey(), Map.Entry::getValue)));
    }

    /** Where they share a name, it means the same. */
    private static RunSettings allRecipes() throws IOException {
        Study few = Study.of(folder.resolve("few.avro"), ToyEvents.of(1, 1, 100));
        List<RunSettings> each = recipes().stream()
                .map(recipe -> settingsOf(few.analyse("--config " + recipe + hole)))
                .toList();
        return RunSettings.newBuilder(each.get(0))
                .setRegions(joined(each, RunSettings::getRegions))
                .setCorrelators(joined(each, RunSettings::getCorrelators))
                .setResults(joined(each, RunSettings::getResults))
                .build();
    }

    private static <T> List<T> joined(List<RunSettings> each, Function<RunSettings, List<T>> setting) {
        return each.stream()
                .map(setting)
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }
}
