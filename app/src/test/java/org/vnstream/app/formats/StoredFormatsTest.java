package org.vnstream.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.NoisyRoots;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.monitor.RunPlan;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.RecordJson;

/**
 * What a release has stored must open whole in every later one. The fixtures are never rewritten: with
 * {@code -Dvnstream.freeze} a version that has none gets them.
 */
@ParameterizedClass
@ValueSource(strings = {"v1", "v2", "v3"})
class StoredFormatsTest {
    private final String version;
    private final Path folder;

    StoredFormatsTest(String version) {
        this.version = version;
        this.folder = Path.of("src/test/formats", version);
    }

    @BeforeEach
    void freezeANewVersion(@TempDir Path scratch) throws IOException {
        if (Boolean.getBoolean("vnstream.freeze") && !Files.exists(folder)) {
            Freezer.freeze(folder, scratch);
        }
    }

    @Test
    void aRecordOfEachTypeDecodes() throws IOException {
        String[] schemas = Cli.ROOT
                .resolve("schemas/src/main/resources/org/vnstream/schemas/" + version)
                .toFile()
                .list();
        assertThat(schemas).isNotEmpty();
        for (String schema : schemas) {
            String name = "records/" + schema.replace(".avsc", "");
            assertHolds(
                    RecordJson.toJson(RecordCodec.decode(Files.readAllBytes(folder.resolve(name + ".bin")))),
                    meaning(name),
                    name);
        }
    }

    @Test
    void theRecordingOpens() throws IOException {
        ArrayNode read = JsonNodeFactory.instance.arrayNode();
        try (EventFiles files =
                EventFiles.open(List.of(folder.resolve("recording.avro").toString()), ReadOptions.defaults())) {
            read.add(RecordJson.toJson(((RecordingReader) files.reader()).settings()));
            Stream.generate(files::next)
                    .takeWhile(Objects::nonNull)
                    .map(RecordJson::toJson)
                    .forEach(read::add);
        }
        assertHolds(read, meaning("recording"), "recording");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sums-default", "sums-all-options"})
    void storedSumsStillMergeAndMeanTheSame(String name) throws IOException {
        JsonNode meaning = meaning(name);
        RunAnalysis analysis = RunPlan.of(RecordJson.fromJson(meaning.get("settings"), RunSettings.class))
                .analysis();
        Sums sums = analysis.emptySums();
        sums.merge(analysis.decode(ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name + ".bin")))));
        JsonNode today = RecordJson.toJson(analysis.summarise(sums, true));
        NoisyRoots.reconcile(today, meaning.get("summary"));
        // Warnings are made from the sums, and their wording is free to change.
        assertHolds(today, ((ObjectNode) meaning.get("summary")).without("warnings"), name);
    }

    @Test
    void aJobsSumsMeanTheSame() throws IOException {
        Path file = folder.resolve("job.sums");
        assertThat(Files.exists(file)).isEqualTo(version.compareTo("v3") >= 0);
        if (Files.exists(file)) {
            JsonNode frozen = meaning("job");
            List.of("warnings", "quality", "weighting")
                    .forEach(text -> frozen.findParents(text).forEach(parent -> ((ObjectNode) parent).remove(text)));
            assertHolds(Cli.run("analyse", file, "--json").succeeded().json(), frozen, "job");
        }
    }

    private JsonNode meaning(String name) throws IOException {
        return Cli.parse(Files.readString(folder.resolve(name + ".json")));
    }

    /** A later version may add fields, and must keep every value. */
    private static void assertHolds(JsonNode actual, JsonNode frozen, String path) {
        if (frozen.isObject()) {
            frozen.properties()
                    .forEach(field ->
                            assertHolds(actual.path(field.getKey()), field.getValue(), path + "." + field.getKey()));
        } else if (frozen.isArray()) {
            assertThat(actual.size()).as(path).isEqualTo(frozen.size());
            IntStream.range(0, frozen.size())
                    .forEach(i -> assertHolds(actual.get(i), frozen.get(i), path + "[" + i + "]"));
        } else if (actual.isFloat()) {
            assertThat(actual.floatValue()).as(path).isEqualTo(frozen.floatValue());
        } else {
            Runs.assertSame(actual, frozen, path);
        }
    }
}
