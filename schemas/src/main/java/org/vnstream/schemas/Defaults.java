package org.vnstream.schemas;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.avro.RunSettings;

/**
 * Records to start from. Use these in place of the generated builders, which fail until Avro has been told to trust
 * vnstream's classes.
 */
public final class Defaults {
    private Defaults() {}

    /** New settings with the schema's default in every field. */
    public static RunSettings settings() {
        return RecordJson.fromJson(JsonNodeFactory.instance.objectNode(), RunSettings.class);
    }

    /** A deep copy. */
    public static <T extends SpecificRecord> T copyOf(T record) {
        return RecordTypes.MODEL.deepCopy(record.getSchema(), record);
    }
}
