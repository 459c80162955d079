package org.vnstream.sink.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;
import org.vnstream.sink.report.NamedTest;
import org.vnstream.sink.report.NamedValue;

/** Windows as columns of numbers for plotting: a twentieth of the bytes of the windows themselves. */
final class Series {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    /** The results that every series has. A run can have hundreds, so any other must be asked for. */
    private static final Set<String> ALWAYS = Set.of("mean", "rms", "cumulant2", "cumulant4", "subevent");

    /** NaN where a window has no value. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    private final @Nullable String result;
    private int size;

    /** With the columns of one more result, such as "signed.v", unless that is null. */
    Series(@Nullable String result) {
        this.result = result;
    }

    void add(Summary window) {
        put("start", (double) window.getStart().toEpochMilli());
        put("end", (double) window.getEnd().toEpochMilli());
        put("revision", (double) window.getRevision());
        put("closed", Boolean.TRUE.equals(window.getClosed()) ? 1.0 : 0.0);
        put("fitted", (double) window.getEvents().getFitted());
        put("rejected", (double) window.getEvents().getRejected());
        put("multiplicity", window.getMeanMultiplicity());
        for (NamedValue one : NamedValue.of(window)) {
            if (ALWAYS.contains(one.result()) || one.result().equals(result)) {
                put(one.column(), one.value());
                put(one.column() + "Error", one.error());
            }
        }
        for (NamedTest test : NamedTest.of(window)) {
            put(test.hypothesis() + "." + test.name(), test.summary().getMean());
        }
        if (window.getChanges() != null) {
            window.getChanges().forEach((check, change) -> {
                put("change." + check, change.getValue());
                put("change." + check + "Error", change.getError());
            });
        }
        size++;
    }

    private void put(String name, @Nullable Double value) {
        if (value == null) {
            return;
        }
        double[] column = columns.getOrDefault(name, new double[0]);
        if (column.length <= size) {
            int filled = column.length;
            column = Arrays.copyOf(column, 2 * size + 16);
            Arrays.fill(column, filled, column.length, Double.NaN);
            columns.put(name, column);
        }
        column[size] = value;
    }

    void write(OutputStream out) throws IOException {
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            for (Map.Entry<String, double[]> column : columns.entrySet()) {
                json.writeArrayFieldStart(column.getKey());
                for (int i = 0; i < size; i++) {
                    double value = i < column.getValue().length ? column.getValue()[i] : Double.NaN;
                    if (!Double.isFinite(value)) {
                        json.writeNull();
                    } else if (value == Math.rint(value)) {
                        json.writeNumber((long) value);
                    } else {
                        json.writeNumber((float) value);
                    }
                }
                json.writeEndArray();
            }
            json.writeEndObject();
        }
    }
}
