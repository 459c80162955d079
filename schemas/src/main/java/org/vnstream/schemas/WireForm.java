package org.vnstream.schemas;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.released.Releases;

/**
 * One schema that a record can be written in. A record only ever gains fields at its end, each with a default of null,
 * false or 0, so today's class can be written in an older schema by leaving those out.
 *
 * @param version the first format version that has this schema, such as "v2"
 */
record WireForm(String version, Schema schema, long fingerprint, boolean isCurrent) {
    private static final Map<String, List<WireForm>> BY_NAME = new ConcurrentHashMap<>();

    /** The oldest form that leaves nothing out, so that only what is new needs a new reader. */
    static WireForm whole(SpecificRecord record) {
        for (WireForm form : all(record.getSchema())) {
            if (form.holds(record)) {
                return form;
            }
        }
        throw new AssertionError("today's schema holds every record");
    }

    boolean holds(SpecificRecord record) {
        return isCurrent || holds(schema, record);
    }

    /** The forms of a record, oldest first. A version that did not change the record adds none. */
    static List<WireForm> all(Schema current) {
        return BY_NAME.computeIfAbsent(current.getFullName(), name -> {
            long today = RecordTypes.fingerprint(current);
            List<Schema> released = Releases.of(current);
            // Every version has all the records of those before it.
            int first = Releases.VERSIONS.size() - released.size();
            Map<Long, WireForm> forms = new LinkedHashMap<>();
            for (int i = 0; i < released.size(); i++) {
                long print = SchemaNormalization.parsingFingerprint64(released.get(i));
                Schema schema = print == today ? current : released.get(i);
                forms.putIfAbsent(print, new WireForm(Releases.VERSIONS.get(first + i), schema, print, print == today));
            }
            forms.putIfAbsent(today, new WireForm(Releases.NEWEST, current, today, true));
            return List.copyOf(forms.values());
        });
    }

    private static boolean holds(Schema old, @Nullable Object value) {
        if (value == null) {
            return true;
        }
        return switch (old.getType()) {
            case UNION -> holds(old.getTypes().get(1), value);
            case ARRAY -> holdsAll(old.getElementType(), (Collection<?>) value);
            case MAP -> holdsAll(old.getValueType(), ((Map<?, ?>) value).values());
            case RECORD -> holdsFields(old.getFields(), (SpecificRecord) value);
            default -> true;
        };
    }

    private static boolean holdsAll(Schema old, Collection<?> items) {
        if (old.getType() == Schema.Type.RECORD) {
            for (Object item : items) {
                if (!holds(old, item)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean holdsFields(List<Schema.Field> old, SpecificRecord record) {
        for (int i = 0, fields = record.getSchema().getFields().size(); i < fields; i++) {
            Object value = record.get(i);
            if (!(i < old.size() ? holds(old.get(i).schema(), value) : isUnset(value))) {
                return false;
            }
        }
        return true;
    }

    static boolean isUnset(@Nullable Object value) {
        return value == null || value.equals(false) || (value instanceof Number number && number.doubleValue() == 0);
    }
}
