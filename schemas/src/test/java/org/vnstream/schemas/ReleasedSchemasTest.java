package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.avro.released.Releases;

/**
 * No change to a schema may break stored data or a user's program. After a compatible change, add a version to
 * {@link RecordTypes#VERSIONS} and run the tests with {@code -Dvnstream.freeze}, which writes the files that are missing, and then once more.
 */
class ReleasedSchemasTest {
    private static final String NEWEST = "v2";

    private static List<Schema> current() {
        return RecordTypes.CURRENT;
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("current")
    void todaysSchemaIsTheNewestVersion(Schema current) throws IOException {
        Path file = Path.of("src/main/resources/org/vnstream/schemas", NEWEST, current.getName() + ".avsc");
        if (Boolean.getBoolean("vnstream.freeze") && !Files.exists(file)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, SchemaFormatter.format("json/pretty", current) + "\n");
        }
        assertThat(SchemaNormalization.toParsingForm(new Schema.Parser().parse(file.toFile())))
                .as("%s has changed, which needs a new format version", current.getName())
                .isEqualTo(SchemaNormalization.toParsingForm(current));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("current")
    void todaysSchemaReadsEveryReleasedOneAndKeepsItsFields(Schema current) {
        List<Schema> released = Releases.of(current);
        assertThat(released)
                .isNotEmpty()
                .allSatisfy(old -> assertThat(breaks(old, current)).isEmpty());
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("current")
    void everyFieldIsDocumented(Schema current) {
        assertThat(fields(current).entrySet())
                .allMatch(field -> field.getValue().doc() != null);
    }

    @Test
    void anIncompatibleChangeIsCaught() {
        Schema old = record("{'name':'a','type':'int'}");
        assertThat(breaks(old, record("{'name':'a','type':'int'},{'name':'b','type':'int','default':0}")))
                .isEmpty();
        assertThat(breaks(old, record("{'name':'a','type':'int'},{'name':'b','type':'int'}")))
                .isNotEmpty();
        assertThat(breaks(old, record("{'name':'a','type':'string'}"))).isNotEmpty();
        assertThat(breaks(old, record("{'name':'b','type':'int','default':0}"))).isNotEmpty();
    }

    private static List<String> breaks(Schema old, Schema current) {
        Stream<String> unreadable =
                SchemaCompatibility.checkReaderWriterCompatibility(current, old)
                        .getResult()
                        .getIncompatibilities()
                        .stream()
                        .map(Object::toString);
        Stream<String> gone =
                fields(old).keySet().stream().filter(name -> !fields(current).containsKey(name));
        return Stream.concat(unreadable, gone).toList();
    }

    /** The fields of every record within, by their full names. */
    private static Map<String, Schema.Field> fields(Schema schema) {
        Map<String, Schema.Field> found = new HashMap<>();
        switch (schema.getType()) {
            case RECORD ->
                schema.getFields().forEach(field -> {
                    found.put(schema.getFullName() + "." + field.name(), field);
                    found.putAll(fields(field.schema()));
                });
            case UNION -> schema.getTypes().forEach(branch -> found.putAll(fields(branch)));
            case ARRAY -> found.putAll(fields(schema.getElementType()));
            case MAP -> found.putAll(fields(schema.getValueType()));
            default -> {}
        }
        return found;
    }

    private static Schema record(String fields) {
        return new Schema.Parser().parse(("{'type':'record','name':'R','fields':[" + fields + "]}").replace('\'', '"'));
    }
}
