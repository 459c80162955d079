package org.vnstream.processor.run;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Where a stage sends its records. The topology picks the topic by the record's type. */
public record Outlet(ProcessorContext<String, SpecificRecord> context) {
    /** The key of a report that goes to every merge task. */
    public static final String EVERY_RUN = "";

    /** Stamps the record with the present. An inherited stamp could be old enough for retention to delete it. */
    public void send(@Nullable String key, SpecificRecord value) {
        context.forward(new Record<>(key, value, nowMs()));
    }

    public long nowMs() {
        return context.currentSystemTimeMs();
    }
}
