package org.vnstream.avro.released;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.message.SchemaStore;

/** The released format versions. Each is a resource folder with one {@code .avsc} for each record. */
public final class Releases {
    /** Oldest first. */
    public static final List<String> VERSIONS = List.of("v1", "v2", "v3");

    /** The version of today's schemas. It may change freely until {@link #VERSIONS} lists it. */
    public static final String NEWEST = "v3";

    private static final Map<String, List<Schema>> BY_NAME = new ConcurrentHashMap<>();

    private Releases() {}

    /** The schemas that a record has had, oldest first. They are parsed when first asked for. */
    public static List<Schema> of(Schema current) {
        return BY_NAME.computeIfAbsent(
                current.getName(),
                name -> VERSIONS.stream()
                        .flatMap(version -> read(version, name).stream())
                        .toList());
    }

    /** The same, by fingerprint. */
    public static SchemaStore schemasOf(Schema current) {
        return fingerprint -> of(current).stream()
                .filter(old -> SchemaNormalization.parsingFingerprint64(old) == fingerprint)
                .findFirst()
                .orElse(null);
    }

    private static Optional<Schema> read(String version, String name) {
        try (InputStream in =
                Releases.class.getResourceAsStream("/org/vnstream/schemas/" + version + "/" + name + ".avsc")) {
            return in == null ? Optional.empty() : Optional.of(new Schema.Parser().parse(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
