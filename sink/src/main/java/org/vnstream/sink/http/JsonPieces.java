package org.vnstream.sink.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON array of any length, as the pieces of a {@link Feed}. */
final class JsonPieces<T> implements Feed.Source {
    private static final int PIECE_CHARACTERS = 32 * 1024;

    private final Iterator<T> rows;
    private final Function<T, JsonNode> toJson;
    private boolean begun;
    private boolean ended;

    JsonPieces(Iterator<T> rows, Function<T, JsonNode> toJson) {
        this.rows = rows;
        this.toJson = toJson;
    }

    @Override
    public byte @Nullable [] next() {
        if (ended) {
            return null;
        }
        StringBuilder piece = new StringBuilder(begun ? "" : "[");
        while (piece.length() < PIECE_CHARACTERS && rows.hasNext()) {
            piece.append(begun ? "," : "").append(toJson.apply(rows.next()));
            begun = true;
        }
        ended = !rows.hasNext();
        return piece.append(ended ? "]\n" : "").toString().getBytes(StandardCharsets.UTF_8);
    }
}
