package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Result;
import org.vnstream.schemas.FixedFields;
import org.vnstream.schemas.RecordJson;

/** Gives each of a summary's named results its place in JSON and its columns in CSV. */
final class NamedResults {
    private NamedResults() {}

    /** Adds each value and series to the summary's JSON under its own name, in the form of the fields beside it. */
    static void place(List<Result> results, ObjectNode summary) {
        for (Result result : results) {
            if (result.getAxes().size() < 2) {
                fields(result, parentOf(result, summary));
            }
        }
    }

    /** The same fields, each under a name that holds its whole path. */
    static ObjectNode flat(Result result) {
        ObjectNode own = JsonNodeFactory.instance.objectNode();
        if (result.getAxes().size() < 2) {
            fields(result, own);
        }
        String group = result.getGroup().isEmpty() ? "" : result.getGroup().replace('.', '_') + "_";
        String prefix = group + (result.getN() == null ? "" : "v" + result.getN() + "_");
        ObjectNode flat = own.objectNode();
        own.properties().forEach(field -> flat.set(prefix + field.getKey(), field.getValue()));
        return flat;
    }

    private static ObjectNode parentOf(Result result, ObjectNode summary) {
        ObjectNode parent = summary;
        for (String name : result.getGroup().split("\\.", -1)) {
            parent = name.isEmpty() ? parent : parent.withObjectProperty(name);
        }
        if (result.getN() == null) {
            return parent;
        }
        ArrayNode harmonics = parent.withArrayProperty("harmonics");
        for (JsonNode harmonic : harmonics) {
            if (harmonic.path("n").asInt() == result.getN()) {
                return (ObjectNode) harmonic;
            }
        }
        return harmonics.addObject().put("n", result.getN());
    }

    private static void fields(Result result, ObjectNode parent) {
        String name = result.getName();
        if (result.getAbsent() != null) {
            parent.put(name + "Absent", result.getAbsent());
        } else if (result.getAxes().isEmpty()) {
            putKnown(parent, name, result.getValues().get(0));
            putKnown(parent, name + "Error", result.getErrors().get(0));
        } else {
            ArrayNode bins = parent.putArray(name);
            FixedFields.bins(result).forEach(bin -> bins.add(RecordJson.toJson(bin)));
        }
    }

    private static void putKnown(ObjectNode parent, String name, @Nullable Double value) {
        if (value != null) {
            parent.put(name, value);
        }
    }
}
