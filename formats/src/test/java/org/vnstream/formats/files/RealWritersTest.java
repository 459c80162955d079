package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.Event;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.parquet.ParquetFile;
import org.vnstream.formats.root.RootFile;

/** Files that ROOT, uproot, awkward, pyarrow and pandas wrote, by the script beside them. */
class RealWritersTest extends FileTest {
    private static final Path WRITTEN = Path.of("src/test/written");

    static List<Path> files(String glob) throws IOException {
        try (DirectoryStream<Path> found = Files.newDirectoryStream(WRITTEN, glob)) {
            return StreamSupport.stream(found.spliterator(), false).sorted().toList();
        }
    }

    static List<Path> events() throws IOException {
        return files("events-*");
    }

    static List<String> numbers() throws IOException {
        return Files.readAllLines(WRITTEN.resolve("numbers.txt"));
    }

    private Outcome written(String... names) {
        return attempt(
                Stream.of(names).map(name -> WRITTEN.resolve(name).toString()).toList());
    }

    @ParameterizedTest
    @MethodSource("events")
    void everyLayoutGivesItsEventsWithoutADoubt(Path file) {
        boolean rows = file.toString().contains("-rows-");
        Outcome outcome = attempt(file);
        requireWritten(whole(outcome), (rows ? Forest.LEAF_LIST : Forest.COUNTED).numbers());
        assertThat(outcome.notes()).allMatch(note -> note.matches("took \\S+ for phi, \\S+ for pt"));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("numbers")
    void everyEncodingGivesItsNumbers(String line) {
        String[] cells = line.split("\t", -1);
        Path path = WRITTEN.resolve(cells[0]);
        try (FileBytes bytes = new FileBytes(path);
                RootFile root = cells[0].endsWith(".root") ? new RootFile(path) : null) {
            Tree tree = root == null ? ParquetFile.read(bytes) : root.tree("t");
            LeafReader reader = tree.leaves().stream()
                    .filter(leaf -> leaf.field().name().equals(cells[1]))
                    .findFirst()
                    .orElseThrow()
                    .readers()
                    .get();
            String[] entries = cells[2].split(";", -1);
            assertThat(tree.entries()).isEqualTo(entries.length - 1);
            for (int entry = 0; entry < tree.entries(); entry++) {
                Values values = new Values();
                reader.read(entry, values);
                assertThat(Arrays.stream(values.array(), 0, values.size())
                                .boxed()
                                .toList())
                        .as("%s %s %d", cells[0], cells[1], entry)
                        .isEqualTo(Stream.of(entries[entry].split(" ", -1))
                                .filter(word -> !word.isEmpty())
                                .map(Double::valueOf)
                                .toList());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"labelled.parquet", "labelled-spark.parquet", "labelled-uproot-rntuple.root"})
    void textsTimesAndMissingValuesAreReadAsInATable(String name) {
        Instant noon = Instant.parse("2026-03-01T12:00:00.250Z");
        assertThat(whole(written(name)))
                .extracting(
                        Event::getNumber,
                        Event::getRun,
                        Event::getTrigger,
                        Event::getCentrality,
                        Event::getTime,
                        Event::getPhi)
                .containsExactly(
                        tuple(7L, "r1", "MB", 2.5, noon, floats(0.5, 1)), tuple(8L, "r1", null, 7.5, noon, floats()));
        choose(List.of(), List.of("trigger == 'MB'"), List.of(), List.of());
        assertThat(whole(written(name))).extracting(Event::getNumber).containsExactly(7L);
    }

    /** Whichever byte is changed, no event comes out wrong. */
    @ParameterizedTest
    @ValueSource(strings = {"events-lists-root-rntuple-plain.root", "events-lists-root-rntuple-zstd.root"})
    void checksumsLetOnlyTrueEventsThrough(String name) throws IOException {
        byte[] clean = Files.readAllBytes(WRITTEN.resolve(name));
        Set<String> errors = new HashSet<>();
        for (int at = 0; at < clean.length; at += 7) {
            byte[] bytes = clean.clone();
            bytes[at] ^= 4;
            Outcome outcome = attempt(bytes);
            requireWritten(
                    outcome.events(),
                    IntStream.range(
                            0,
                            outcome.error().isEmpty()
                                    ? Forest.EVENTS
                                    : outcome.events().size()));
            errors.add(outcome.error());
        }
        assertThat(errors)
                .anyMatch(error -> error.matches(".*input.dat, RNTuple t, field pt, entry 2\\d: .*checksum.*"));
    }

    @Test
    void aBrokenParquetFileGivesItsWholeEventsAndNamesThePlace() throws IOException {
        byte[] bytes = Files.readAllBytes(WRITTEN.resolve("events-lists-checked.parquet"));
        assertThat(attempt(Arrays.copyOf(bytes, bytes.length - 1)).error()).contains("input.dat", "cut off", "footer");
        int footer = bytes.length
                - 8
                - ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
        bytes[footer - 1] ^= 1;
        Outcome outcome = attempt(bytes);
        assertThat(outcome.events()).hasSizeBetween(25, 39);
        requireWritten(outcome.events(), IntStream.range(0, outcome.events().size()));
        assertThat(outcome.error())
                .contains("input.dat, column pt, row " + outcome.events().size(), "checksum");
        assertThat(written("brotli.parquet").error()).contains("BROTLI", "write_table");
    }

    /** Each particle has a mass of 0.5, and a quarter of its pt for a rapidity. */
    @Test
    void lorentzVectorsGiveMomentaMassesAndRapidities() {
        choose(List.of("weight=rapidity"), List.of("abs(mass - 0.5) < 1e-9 && energy > pt"), List.of(), List.of());
        List<Event> events = whole(written("lorentz.root"));
        assertThat(events).hasSize(Forest.EVENTS);
        for (int n = 0; n < Forest.EVENTS; n++) {
            assertThat(events.get(n).getPt()).isEqualTo(floats(Forest.pt(n)));
            for (int i = 0; i < n % 7; i++) {
                assertThat((double) events.get(n).getPhi().get(i)).isCloseTo(Forest.phi(n)[i], within(1e-6));
                assertThat((double) events.get(n).getWeight().get(i)).isCloseTo(Forest.pt(n)[i] / 4, within(1e-6));
            }
        }
    }

    private Outcome withFriend(String friend) {
        choose(List.of(), List.of(), List.of("t"), List.of(friend));
        return written("friends.root");
    }

    /** A centrality is ten times the run plus the event. The friends are in reverse order. */
    @Test
    void aFriendIsJoinedByItsIndex() {
        Outcome outcome = withFriend("indexed");
        assertThat(whole(outcome)).extracting(Event::getCentrality).containsExactly(10.0, 11.0, 12.0, 20.0, 21.0, null);
        assertThat(outcome.notes())
                .contains("entries whose run and event the friend indexed lacks, kept without its values: 1");
        assertThat(withFriend("byEvent").error()).contains("friend byEvent, entry 0", "several", "event = 0");
        assertThat(withFriend("byFormula").notes())
                .anyMatch(note -> note.contains("10*run+event"))
                .anyMatch(note -> note.contains("another run or event"));
        assertThat(withFriend("unindexed").notes()).anyMatch(note -> note.matches(".*with another run or event.*: 6"));
    }

    /** The second folder has as many tracks as collisions. */
    @Test
    void aliceTracksGetTheVertexAndCentralityOfTheirCollision() {
        List<String> columns = List.of("phi=fAlpha + asin(fSnp)", "centrality=fCentFT0C");
        choose(columns, List.of("fPosZ < 2.4"), List.of("O2track"), List.of("O2collision*", "O2centft0c"));
        assertThat(whole(written("ao2d.root")))
                .extracting(event -> event.getPhi().size(), Event::getVertexZ, Event::getCentrality)
                .containsExactly(tuple(1, 1.0, 10.0), tuple(2, 1.5, 12.0), tuple(2, 2.25, 21.0));
        choose(columns.subList(0, 1), List.of(), List.of("O2track"), List.of("O2mccollision"));
        assertThat(written("ao2d.root").error()).contains("4 entries", "O2mccollision has 3");
    }

    @Test
    void aJobThatWroteNoTreeIsNamedAndLeftOutUnlessAllAreSo() {
        Outcome outcome =
                written("no-tree.root", "events-lists-root-tree.root", "no-tree.root", "events-lists-zstd.parquet");
        assertThat(whole(outcome)).hasSize(2 * Forest.EVENTS);
        assertThat(outcome.notes())
                .anyMatch(note -> note.contains("no-tree.root"))
                .contains("ROOT files without the tree, left out: 2");
        choose(List.of(), List.of(), List.of("typo"), List.of());
        assertThat(written("events-lists-root-tree.root", "no-tree.root").error())
                .contains("no tree typo");
    }
}
