package org.vnstream.processor.fitting;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Rejection;

/** Describes a bad record for the rejected topic, in bounded space. */
final class Rejections {
    private static final int VALUE_BYTES = 64 * 1024;
    private static final int KEY_BYTES = 1024;
    private static final int TEXT_CHARACTERS = 1000;

    private Rejections() {}

    static Rejection of(Record<byte[], byte[]> record, RecordMetadata position, @Nullable String run, String reason) {
        byte[] key = record.key();
        byte[] value = record.value();
        return new Rejection(
                run,
                shortened(reason),
                position.partition(),
                position.offset(),
                Instant.ofEpochMilli(record.timestamp()),
                key == null ? null : head(key, KEY_BYTES),
                value == null ? null : value.length,
                head(value == null ? new byte[0] : value, VALUE_BYTES));
    }

    /** Text that came off the wire may be of any length. */
    static String shortened(String text) {
        return text.length() <= TEXT_CHARACTERS ? text : text.substring(0, TEXT_CHARACTERS) + "...";
    }

    private static ByteBuffer head(byte[] bytes, int most) {
        return ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
    }
}
