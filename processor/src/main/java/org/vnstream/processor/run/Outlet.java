package org.vnstream.processor.run;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Where a stage sends its records. The topology picks the topic by the record's type. */
public final class Outlet {
    /** The key of a report that goes to every merge task. */
    public static final String EVERY_RUN = "";

    /** The key of a heartbeat in the events topic. */
    public static final String HEARTBEAT = "heartbeat";

    private final ProcessorContext<String, SpecificRecord> context;
    private boolean hasSent;

    public Outlet(ProcessorContext<String, SpecificRecord> context) {
        this.context = context;
    }

    public ProcessorContext<String, SpecificRecord> context() {
        return context;
    }

    /** Stamps the record with the present. An inherited stamp could be old enough for retention to delete it. */
    public void send(@Nullable String key, SpecificRecord value) {
        context.forward(new Record<>(key, value, nowMs()));
        hasSent = true;
    }

    /** Asks for a commit, which lets others read what has been sent. If nothing has been sent, it saves the transaction. */
    public void commit() {
        if (hasSent) {
            context.commit();
        }
        hasSent = false;
    }

    public long nowMs() {
        return context.currentSystemTimeMs();
    }
}
