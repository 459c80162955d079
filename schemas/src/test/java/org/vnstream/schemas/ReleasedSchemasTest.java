package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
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
import org.apache.avro.generic.GenericData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.avro.released.Releases;

/**
 * No change to a schema may break stored data or a user's program. After a compatible change, run the tests with
 * {@code -Dvnstream.freeze}, which rewrites the files of the newest version until {@link Releases#VERSIONS} lists it.
 */
class ReleasedSchemasTest {
    private static final String NEWEST = Releases.NEWEST;

    private static List<Schema> current() {
        return RecordTypes.current();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("current")
    void todaysSchemaIsTheNewestVersion(Schema current) throws IOException {
        Path file = Path.of("src/main/resources/org/vnstream/schemas", NEWEST, current.getName() + ".avsc");
        if (Boolean.getBoolean("vnstream.freeze") && !Releases.VERSIONS.contains(NEWEST)) {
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
        assertThat(released).allSatisfy(old -> assertThat(breaks(old, current)).isEmpty());
    }

    @Test
    void everyReleasedRecordIsStillKnown() {
        for (String version : Releases.VERSIONS) {
            assertThat(new File("src/main/resources/org/vnstream/schemas", version).list())
                    .isNotEmpty()
                    .isSubsetOf(current().stream()
                            .map(schema -> schema.getName() + ".avsc")
                            .toList());
        }
    }

    /** A record is written in an old schema by leaving out its last fields, and an old constructor leaves them unset. */
    @ParameterizedTest(name = "{index}")
    @MethodSource("current")
    void fieldsAreOnlyAppendedAndAreUnsetByDefault(Schema current) {
        for (Schema old : Releases.of(current)) {
            Map<String, Schema.Field> before = fields(old);
            fields(current).forEach((name, field) -> {
                String record = name.substring(0, name.lastIndexOf('.') + 1);
                if (before.containsKey(name)) {
                    assertThat(field.pos()).as(name).isEqualTo(before.get(name).pos());
                    assertThat(symbols(field.schema()))
                            .as(name)
                            .isEqualTo(symbols(before.get(name).schema()));
                } else if (before.keySet().stream().anyMatch(known -> known.startsWith(record))) {
                    assertThat(field.getObjectProp("since")).as(name).isNotNull();
                    assertThat(WireForm.isUnset(GenericData.get().getDefaultValue(field)))
                            .as(name)
                            .isTrue();
                }
            });
        }
    }

    private static List<String> symbols(Schema schema) {
        Schema type = schema.isUnion() ? schema.getTypes().get(1) : schema;
        return type.getType() == Schema.Type.ENUM ? type.getEnumSymbols() : List.of();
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
        addFields(schema, found);
        return found;
    }

    private static void addFields(Schema schema, Map<String, Schema.Field> found) {
        switch (schema.getType()) {
            case RECORD ->
                schema.getFields().forEach(field -> {
                    if (found.put(schema.getFullName() + "." + field.name(), field) == null) {
                        addFields(field.schema(), found);
                    }
                });
            case UNION -> schema.getTypes().forEach(branch -> addFields(branch, found));
            case ARRAY -> addFields(schema.getElementType(), found);
            case MAP -> addFields(schema.getValueType(), found);
            default -> {}
        }
    }

    private static Schema record(String fields) {
        return new Schema.Parser().parse(("{'type':'record','name':'R','fields':[" + fields + "]}").replace('\'', '"'));
    }
}
