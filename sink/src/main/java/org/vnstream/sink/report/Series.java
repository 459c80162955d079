package org.vnstream.sink.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;

/** Windows as columns of numbers: a twentieth of the bytes of the windows themselves. */
public final class Series {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    /** The results that every series has. A run can have hundreds, so any other must be asked for. */
    private static final Set<String> ALWAYS = Set.of("mean", "rms", "cumulant2", "cumulant4", "subevent");

    /** By name, the place of each column in a row. */
    private final Map<String, Integer> places = new LinkedHashMap<>();

    /** By the end of the window. A row is NaN where its window has no value, and may lack the last columns. */
    private final Map<Instant, double[]> rows = new TreeMap<>();

    private final Predicate<String> isAskedFor;

    /** With the columns of further results, which are chosen by names such as "signed.v". */
    public Series(Predicate<String> isAskedFor) {
        this.isAskedFor = isAskedFor;
    }

    /** The series of a report, which also has the results that the run defines. */
    public static Series forReport() {
        return new Series(result -> result.startsWith("defined."));
    }

    /** Adds a window, or replaces an earlier revision of it. */
    public void add(Summary window) {
        Map<String, @Nullable Double> values = new LinkedHashMap<>();
        values.put("start", (double) window.getStart().toEpochMilli());
        values.put("end", (double) window.getEnd().toEpochMilli());
        values.put("revision", (double) window.getRevision());
        values.put("closed", Boolean.TRUE.equals(window.getClosed()) ? 1.0 : 0.0);
        values.put("fitted", (double) window.getEvents().getFitted());
        values.put("rejected", (double) window.getEvents().getRejected());
        values.put("multiplicity", window.getMeanMultiplicity());
        for (NamedValue one : NamedValue.of(window)) {
            if (ALWAYS.contains(one.result()) || isAskedFor.test(one.result())) {
                values.put(one.column(), one.value());
                values.put(one.column() + "Error", one.error());
            }
        }
        for (NamedTest test : NamedTest.of(window)) {
            values.put(test.hypothesis() + "." + test.name(), test.summary().getMean());
        }
        if (window.getChanges() != null) {
            window.getChanges().forEach((check, change) -> {
                values.put("change." + check, change.getValue());
                values.put("change." + check + "Error", change.getError());
            });
        }
        double[] row = new double[places.size() + values.size()];
        Arrays.fill(row, Double.NaN);
        values.forEach((name, value) -> {
            if (value != null) {
                row[places.computeIfAbsent(name, unused -> places.size())] = value;
            }
        });
        rows.put(window.getEnd(), Arrays.copyOf(row, places.size()));
    }

    /** The names of the columns that any window has a value in. */
    public List<String> names() {
        return List.copyOf(places.keySet());
    }

    /** A value for each window, oldest first. It is NaN where there is none. */
    public double[] column(String name) {
        int place = places.getOrDefault(name, Integer.MAX_VALUE);
        return rows.values().stream()
                .mapToDouble(row -> place < row.length ? row[place] : Double.NaN)
                .toArray();
    }

    /** The chosen columns as a JSON object of arrays, in single precision, which is enough for a chart. */
    public String toJson(Predicate<String> isChosen) {
        StringWriter out = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            for (String name : names().stream().filter(isChosen).toList()) {
                json.writeArrayFieldStart(name);
                for (double value : column(name)) {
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
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }
}
