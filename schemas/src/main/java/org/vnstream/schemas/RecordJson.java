package org.vnstream.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Records as plain JSON, with the schema's field names. Unlike Avro's own JSON encoding it leaves null fields out,
 * wraps no union, and gives times in ISO 8601. A field that is newer than format version 1 is also left out while it is false or 0,
 * so that an old record prints as it always did.
 */
public final class RecordJson {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private RecordJson() {}

    public static ObjectNode toJson(SpecificRecord record) {
        ObjectNode object = NODES.objectNode();
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            if (value != null && !(field.getObjectProp("since") != null && WireForm.isUnset(value))) {
                object.set(field.name(), node(value));
            }
        }
        return object;
    }

    /**
     * The reverse of {@link #toJson}. Fields that the schema lacks are passed over, so that a later version's output
     * can be read.
     *
     * @throws VnstreamException naming the field that is missing or of the wrong type
     */
    public static <T extends SpecificRecord> T fromJson(JsonNode json, Class<T> type) {
        return type.cast(value(json, RecordTypes.MODEL.getSchema(type), ""));
    }

    private static JsonNode node(Object value) {
        if (value instanceof SpecificRecord record) {
            return toJson(record);
        } else if (value instanceof Collection<?> items) {
            ArrayNode array = NODES.arrayNode(items.size());
            items.forEach(item -> array.add(item == null ? NODES.nullNode() : node(item)));
            return array;
        } else if (value instanceof Map<?, ?> map) {
            // Avro keeps no order in a map, so sorting is what makes equal records print alike.
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(key.toString(), node(item)));
            return NODES.objectNode().setAll(sorted);
        } else if (value instanceof Double number) {
            return NODES.numberNode(number);
        } else if (value instanceof Float number) {
            return NODES.numberNode(number);
        } else if (value instanceof Long number) {
            return NODES.numberNode(number);
        } else if (value instanceof Integer number) {
            return NODES.numberNode(number);
        } else if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        } else if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return NODES.binaryNode(bytes);
        }
        return NODES.textNode(value.toString());
    }

    private static Object value(JsonNode json, Schema schema, String path) {
        Object value = switch (schema.getType()) {
            case UNION -> value(json, schema.getTypes().get(1), path);
            case RECORD -> json.isObject() ? record(json, schema, path) : null;
            case ARRAY -> json.isArray() ? list(json, schema.getElementType(), path) : null;
            case MAP -> json.isObject() ? map(json, schema.getValueType(), path) : null;
            case ENUM ->
                schema.hasEnumSymbol(json.asText()) ? RecordTypes.MODEL.createEnum(json.asText(), schema) : null;
            case STRING -> json.textValue();
            case BOOLEAN -> json.isBoolean() ? json.booleanValue() : null;
            case DOUBLE -> json.isNumber() ? json.doubleValue() : null;
            case FLOAT -> json.isNumber() ? json.floatValue() : null;
            case INT -> json.isIntegralNumber() && json.canConvertToInt() ? json.intValue() : null;
            case LONG -> schema.getLogicalType() != null ? time(json) : whole(json);
            default -> null;
        };
        if (value == null) {
            String expected = schema.getLogicalType() != null ? "ISO 8601 time" : schema.getName();
            throw new VnstreamException((path.isEmpty() ? "the text" : path) + " is not a valid " + expected);
        }
        return value;
    }

    private static SpecificRecord record(JsonNode json, Schema schema, String path) {
        SpecificRecord record = (SpecificRecord) RecordTypes.MODEL.newRecord(null, schema);
        for (Schema.Field field : schema.getFields()) {
            String place = path.isEmpty() ? field.name() : path + "." + field.name();
            if (json.hasNonNull(field.name())) {
                record.put(field.pos(), value(json.get(field.name()), field.schema(), place));
            } else if (field.hasDefaultValue()) {
                record.put(
                        field.pos(),
                        RecordTypes.MODEL.deepCopy(field.schema(), RecordTypes.MODEL.getDefaultValue(field)));
            } else {
                throw new VnstreamException("the field " + place + " is missing");
            }
        }
        return record;
    }

    private static List<@Nullable Object> list(JsonNode json, Schema item, String path) {
        List<@Nullable Object> items = new ArrayList<>();
        json.forEach(node -> items.add(
                node.isNull() && item.isNullable() ? null : value(node, item, path + "[" + items.size() + "]")));
        return items;
    }

    private static Map<String, Object> map(JsonNode json, Schema item, String path) {
        Map<String, Object> items = new LinkedHashMap<>();
        json.properties().forEach(e -> items.put(e.getKey(), value(e.getValue(), item, path + "." + e.getKey())));
        return items;
    }

    private static @Nullable Long whole(JsonNode json) {
        return json.canConvertToExactIntegral() && json.canConvertToLong() ? json.longValue() : null;
    }

    private static @Nullable Instant time(JsonNode json) {
        try {
            return Instant.parse(json.asText());
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}
