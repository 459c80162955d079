package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunState;
import org.vnstream.avro.released.Releases;

/** What a program sees that was written against format version 1. */
class OldProgramsTest {
    private static Alert alert() {
        return new Alert(
                "id", "r", "all", AlertKind.NO_DATA, AlertState.FIRING, "why", Instant.EPOCH, null, null, null, null);
    }

    private static GenericRecord asVersion1(SpecificRecord type, byte[] value) throws IOException {
        return new BinaryMessageDecoder<GenericRecord>(
                        GenericData.get(), Releases.of(type.getSchema()).get(0))
                .decode(value);
    }

    @Test
    void aResultKeepsItsFirstFingerprintAndAHeaderHoldsTheRest() throws IOException {
        Alert alert = alert();
        alert.setCheck("coverage");
        ConsumerRecord<byte[], byte[]> record = published(alert);

        assertThat(asVersion1(alert, record.value()).get("reason")).hasToString("why");
        assertThat(Alert.fromByteBuffer(ByteBuffer.wrap(record.value()))).isEqualTo(alert());
        assertThat(RecordCodec.decodeResult(record)).isEqualTo(alert);
    }

    @Test
    void aNewFieldDeepInsideAResultIsNotLost() throws IOException {
        RunEntry entry = new RunEntry("r", RunState.IDLE, Defaults.settings(), null);
        assertThat(published(entry).headers()).isEmpty();

        entry.getSettings().setRejectDuplicates(true);

        assertThat(asVersion1(entry, published(entry).value()).get("state")).hasToString("IDLE");
        assertThat(RecordCodec.decodeResult(published(entry))).isEqualTo(entry);
    }

    @Test
    void anEventWithoutNewColumnsIsWrittenInVersion1() throws IOException {
        Event event =
                new Event("r", 1L, Instant.EPOCH, FloatColumn.of(1.5f), null, null, null, null, 5.0, null, null, null);
        assertThat(asVersion1(event, RecordCodec.encode(event)).get("centrality"))
                .isEqualTo(5.0);

        event.setTrigger("central");
        assertThat(RecordCodec.decode(RecordCodec.encode(event))).isEqualTo(event);
    }

    private static ConsumerRecord<byte[], byte[]> published(SpecificRecord result) {
        Headers headers = new RecordHeaders();
        ConsumerRecord<byte[], byte[]> record =
                new ConsumerRecord<>("t", 0, 0, null, RecordCodec.encodeResult(result, headers));
        headers.forEach(record.headers()::add);
        return record;
    }
}
