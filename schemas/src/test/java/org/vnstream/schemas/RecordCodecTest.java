package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.avro.state.WatchMemory;

class RecordCodecTest {
    private static Event event() {
        Event event = new Event();
        event.setRun("r/1");
        event.setNumber(7);
        event.setTime(Instant.ofEpochMilli(1234));
        event.setPhi(FloatColumn.of(0.5f, 1.5f, 6f));
        event.setPt(List.of(1f, 2f, 3f));
        event.setEta(FloatColumn.of());
        event.setCentrality(12.5);
        event.setPid(List.of(211, -2212, 1000010020));
        event.setVertexZ(-3.0);
        event.setSourceRun("r0");
        event.setTruth(List.of(new TrueHarmonic(2, 0.1, 0.3)));
        return event;
    }

    @Test
    void aRecordComesBackAsItWasWithUnboxedColumns() {
        Event decoded = RecordCodec.decode(RecordCodec.encode(event()), Event.class);
        assertThat(decoded).isEqualTo(event());
        assertThat(decoded.getPt()).isInstanceOf(FloatColumn.class);
        RunStart start = new RunStart("r", Defaults.settings(), true);
        assertThat(RecordCodec.decode(RecordCodec.encode(start))).isEqualTo(start);
    }

    @Test
    void anOlderRecordWhoseItemsAreSmallerThanTodaysDecodesUnlessItIsCutShort() {
        ByteBuffer none = ByteBuffer.allocate(0);
        FaultTrack fault = new FaultTrack(null, null, 0.5, 1, 0, 7L);
        WatchMemory watch = new WatchMemory(none, List.of(), none, 0, none, List.of(fault, fault), List.of());
        ClassMemory memory = new ClassMemory(Map.of("map", watch));
        byte[] bytes = RecordCodec.encode(memory);
        assertThat(RecordCodec.decode(bytes)).isEqualTo(memory);
        assertThatThrownBy(() -> RecordCodec.decode(Arrays.copyOf(bytes, bytes.length - 1)))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining("does not decode");
    }

    @Test
    void avrosOwnDecoderReadsWhatIsEncoded() throws IOException {
        GenericRecord read = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), Event.getClassSchema())
                .decode(RecordCodec.encode(event()));
        assertThat(read.get("phi")).hasToString("[0.5, 1.5, 6.0]");
        assertThat(read.get("centrality")).isEqualTo(12.5);
    }

    @Test
    void aColumnMayComeInSeveralBlocksWithOrWithoutTheirSizes() throws IOException {
        byte[] bytes = eventWithPhi(out -> {
            out.writeLong(2);
            out.writeFloat(1);
            out.writeFloat(2);
            out.writeLong(-1);
            out.writeLong(4);
            out.writeFloat(3);
            out.writeLong(0);
        });
        assertThat(RecordCodec.decode(bytes, Event.class).getPhi()).containsExactly(1f, 2f, 3f);
    }

    @Test
    void anArrayThatClaimsGigabytesIsRefusedBeforeAnythingIsAllocated() throws IOException {
        byte[] bytes = eventWithPhi(out -> out.writeLong(2_000_000_000L));
        assertThatThrownBy(() -> RecordCodec.decode(bytes))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining("claims 2000000000 floats");
    }

    @Test
    void eachKindOfDamageIsNamed() {
        byte[] good = RecordCodec.encode(event());
        byte[] foreign = good.clone();
        foreign[5]++;
        assertThatThrownBy(() -> RecordCodec.decode(null)).hasMessageContaining("null");
        assertThatThrownBy(() -> RecordCodec.decode(new byte[20])).hasMessageContaining("C3 01");
        assertThatThrownBy(() -> RecordCodec.decode(foreign)).hasMessageContaining("unknown schema fingerprint");
        assertThatThrownBy(() -> RecordCodec.decode(Arrays.copyOf(good, good.length - 3)))
                .hasMessageContaining("Event does not decode");
        assertThatThrownBy(() -> RecordCodec.decode(Arrays.copyOf(good, good.length + 3)))
                .hasMessageContaining("3 bytes follow");
        assertThatThrownBy(() -> RecordCodec.decode(good, RunStart.class)).hasMessageContaining("expected RunStart");
    }

    private static List<SpecificRecord> records() {
        return List.of(event(), new RunEntry("r", RunState.IDLE, Defaults.settings(), Instant.EPOCH));
    }

    @ParameterizedTest
    @MethodSource("records")
    void aHugeLengthAnywhereIsRefusedOrHarmless(SpecificRecord record) {
        byte[] good = RecordCodec.encode(record);
        int refused = 0;
        for (int at = 10; at < good.length; at++) {
            byte[] damaged = Arrays.copyOf(good, good.length + 4);
            System.arraycopy(good, at, damaged, at + 4, good.length - at);
            // 2^30 as a zigzag varint, in place of one byte.
            System.arraycopy(new byte[] {-128, -128, -128, -128, 8}, 0, damaged, at, 5);
            try {
                RecordCodec.decode(damaged);
            } catch (VnstreamException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(good.length / 2);
    }

    @ParameterizedTest
    @MethodSource("records")
    void damagedBytesNeverSpoilTheNextRecord(SpecificRecord record) {
        Random random = new Random(1);
        byte[] good = RecordCodec.encode(record);
        int refused = 0;
        for (int trial = 0; trial < 5000; trial++) {
            byte[] damaged = good.clone();
            damaged[10 + random.nextInt(good.length - 10)] = (byte) random.nextInt();
            try {
                RecordCodec.decode(damaged);
            } catch (VnstreamException e) {
                refused++;
            }
            assertThat(RecordCodec.decode(good)).isEqualTo(record);
        }
        assertThat(refused).isPositive();
    }

    private interface Column {
        void write(BinaryEncoder out) throws IOException;
    }

    private static byte[] eventWithPhi(Column phi) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(RecordCodec.encode(event()), 0, 10);
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeString("r");
        out.writeLong(0);
        out.writeLong(0);
        phi.write(out);
        bytes.write(new byte[Event.getClassSchema().getFields().size() - 4]);
        return bytes.toByteArray();
    }
}
