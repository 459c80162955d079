package org.vnstream.schemas;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** The Kafka serdes of {@link RecordCodec}. They stand apart so that the codec loads without Kafka's jar. */
final class RecordSerdes {
    private RecordSerdes() {}

    static <T extends SpecificRecord> Serde<T> of(Class<T> type) {
        return Serdes.serdeFrom(
                (topic, record) -> record == null ? null : RecordCodec.encode(record), new Deserializer<>() {
                    @Override
                    public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
                        return bytes == null ? null : RecordCodec.decode(bytes, type);
                    }

                    @Override
                    public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
                        return deserialize(topic, RecordCodec.whole(bytes, headers));
                    }
                });
    }

    static Serde<SpecificRecord> ofResults() {
        return Serdes.serdeFrom(
                new Serializer<>() {
                    @Override
                    public byte[] serialize(String topic, SpecificRecord record) {
                        throw new IllegalStateException("a result cannot be written without its headers");
                    }

                    @Override
                    public byte[] serialize(String topic, Headers headers, SpecificRecord record) {
                        return RecordCodec.encodeResult(record, headers);
                    }
                },
                of(SpecificRecord.class).deserializer());
    }
}
