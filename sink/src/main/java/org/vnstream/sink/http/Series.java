package org.vnstream.sink.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;
import org.vnstream.sink.report.NamedTest;

/** Windows as columns of numbers for plotting: a twentieth of the bytes of the windows themselves. */
final class Series {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    /** NaN where a window has no value. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    private int size;

    void add(Summary window) {
        put("start", (double) window.getStart().toEpochMilli());
        put("end", (double) window.getEnd().toEpochMilli());
        put("revision", (double) window.getRevision());
        put("closed", Boolean.TRUE.equals(window.getClosed()) ? 1.0 : 0.0);
        put("fitted", (double) window.getEvents().getFitted());
        put("rejected", (double) window.getEvents().getRejected());
        put("multiplicity", window.getMeanMultiplicity());
        for (HarmonicSummary harmonic : window.getHarmonics()) {
            String v = "v" + harmonic.getN() + ".";
            put(v + "mean", harmonic.getMean());
            put(v + "meanError", harmonic.getMeanError());
            put(v + "rms", harmonic.getRms());
            put(v + "rmsError", harmonic.getRmsError());
            put(v + "cumulant2", harmonic.getCumulant2());
            put(v + "cumulant2Error", harmonic.getCumulant2Error());
            put(v + "cumulant4", harmonic.getCumulant4());
            put(v + "cumulant4Error", harmonic.getCumulant4Error());
            put(v + "subevent", harmonic.getSubevent());
            put(v + "subeventError", harmonic.getSubeventError());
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
