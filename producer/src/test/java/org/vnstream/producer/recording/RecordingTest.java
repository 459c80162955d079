package org.vnstream.producer.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

class RecordingTest {
    private final RunSettings settings = Defaults.settings();
    private final List<Event> events = new ArrayList<>();
    private final List<Long> blockEnds = new ArrayList<>();

    @TempDir
    private Path folder;

    private Path record(String failure) {
        settings.setPtMin(0.2);
        Path file = folder.resolve("run.avro");
        EventSource source = new NamedEvents(
                new Simulator(SimulationSettings.lhcPbPb()
                        .multiplicity(5, 9)
                        .events(6)
                        .build()),
                "r",
                CollisionClock.fromZero(100));
        try (RecordingWriter writer = new RecordingWriter(file, "r", settings)) {
            for (Event event = source.next(); event != null; event = source.next()) {
                events.add(event);
                writer.write(event);
                writer.flush();
                blockEnds.add(file.toFile().length());
            }
            writer.end(failure);
        }
        return file;
    }

    private static void readInto(List<Event> read, byte[] bytes) {
        RecordingReader reader = new RecordingReader(new ByteArrayInputStream(bytes), "run.avro");
        for (Event event = reader.next(); event != null; event = reader.next()) {
            read.add(event);
        }
    }

    @Test
    void aRecordingIsRecognisedAndGivesBackItsSettingsAndEvents() {
        try (EventFiles files = EventFiles.open(List.of(record(null).toString()), ReadOptions.defaults())) {
            assertThat(((RecordingReader) files.reader()).settings()).isEqualTo(settings);
            assertThat(Stream.generate(files::next).takeWhile(Objects::nonNull)).containsExactlyElementsOf(events);
        }
    }

    @Test
    void avrosOwnReaderReadsIt() throws IOException {
        try (DataFileReader<GenericRecord> reader =
                new DataFileReader<>(record(null).toFile(), new GenericDatumReader<>())) {
            List<String> names = new ArrayList<>();
            reader.forEach(record -> names.add(record.getSchema().getName()));
            assertThat(names).hasSize(8).startsWith("RunStart", "Event").endsWith("Event", "RunEnd");
        }
    }

    @Test
    void oneThatIsCutOffAnywhereGivesItsWholeBlocksAndThenFails() throws IOException {
        byte[] whole = Files.readAllBytes(record(null));
        for (int length = 0; length < whole.length; length += length < blockEnds.get(0) - 400 ? 331 : 7) {
            byte[] cut = Arrays.copyOf(whole, length);
            List<Event> read = new ArrayList<>();
            assertThatThrownBy(() -> readInto(read, cut))
                    .isInstanceOf(VnstreamException.class)
                    .hasMessageContaining("run.avro");
            assertThat(read).isEqualTo(events.subList(0, (int)
                    blockEnds.stream().filter(end -> end <= cut.length).count()));
        }
    }

    @Test
    void damageGivesEventsOrAClearError() throws IOException {
        byte[] whole = Files.readAllBytes(record(null));
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            byte[] damaged = whole.clone();
            damaged[whole.length - 1 - random.nextInt(trial % 4 == 0 ? whole.length : 1800)] = (byte) random.nextInt();
            List<Event> read = new ArrayList<>();
            try {
                readInto(read, damaged);
                assertThat(read).hasSameSizeAs(events);
            } catch (VnstreamException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void anIncompleteRunStaysIncomplete() throws IOException {
        byte[] bytes = Files.readAllBytes(record("the detector tripped"));
        List<Event> read = new ArrayList<>();
        assertThatThrownBy(() -> readInto(read, bytes)).hasMessageContaining("the detector tripped");
        assertThat(read).isEqualTo(events);
    }

    @Test
    void eventsWithinTheGracePeriodAreSortedAndLaterOnesStayLate() {
        List<Long> out = new ArrayList<>();
        TimeOrder order = new TimeOrder(10, event -> out.add(event.getTime().toEpochMilli()));
        for (long timeMs : new long[] {5, 900, 1, 3, 30, 50, 51, 2, 45}) {
            Event event = new Event();
            event.setTime(Instant.ofEpochMilli(timeMs));
            event.setPhi(List.of());
            order.add(event);
        }
        order.releaseAll();
        assertThat(out).containsExactly(1L, 3L, 5L, 30L, 2L, 45L, 50L, 51L, 900L);
    }
}
