package org.vnstream.processor.run;

import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Wraps each record in one that is stamped with the present. Whatever a stage stores while it handles a record reaches
 * the changelog with that record's stamp, and a broker may refuse one that is old or in the future.
 */
public final class Restamp<K, V> extends ContextualProcessor<K, V, K, Record<K, V>> {
    @Override
    public void process(Record<K, V> record) {
        context().forward(new Record<>(record.key(), record, context().currentSystemTimeMs()));
    }
}
