package org.vnstream.sink.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.function.Consumer;

/** Writes a JSON array of any length without holding it. */
public final class JsonRows {
    private static final ObjectMapper MAPPER = new ObjectMapper().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);

    private JsonRows() {}

    /** {@code rows} hands each row to its argument. If it fails the array is left open, so that it does not parse. */
    public static void write(Consumer<Consumer<ObjectNode>> rows, Writer out) throws IOException {
        JsonGenerator array = MAPPER.createGenerator(out);
        array.writeStartArray();
        rows.accept(row -> {
            try {
                array.writeTree(row);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        array.writeEndArray();
        array.flush();
        out.write('\n');
    }
}
