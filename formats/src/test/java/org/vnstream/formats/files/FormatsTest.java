package org.vnstream.formats.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.Event;
import org.vnstream.formats.files.Fixture.Track;
import org.vnstream.formats.files.text.Lines;

/** What holds for every format. */
class FormatsTest extends FileTest {
    @ParameterizedTest
    @EnumSource
    void givesTheParticlesThatWereWritten(Fixture fixture) {
        List<Event> events = read(fixture.text);
        assertThat(events).extracting(Event::getNumber).containsExactly(1L, 2L, 3L);
        for (int n = 0; n < 3; n++) {
            Event event = events.get(n);
            List<Track> tracks = Fixture.EVENTS.get(n);
            assertThat(event.getTime()).isNull();
            assertThat(event.getPhi()).hasSameSizeAs(tracks);
            for (int i = 0; i < tracks.size(); i++) {
                Track track = tracks.get(i);
                double pt = event.getPt().get(i);
                assertThat(pt * Math.cos(event.getPhi().get(i))).isCloseTo(track.px(), within(1e-6));
                assertThat(pt * Math.sin(event.getPhi().get(i))).isCloseTo(track.py(), within(1e-6));
                assertThat(pt * Math.sinh(event.getEta().get(i))).isCloseTo(i == 0 ? 0 : track.pz(), within(1e-6));
                assertThat(event.getCharge().get(i)).isEqualTo(track.charge());
            }
            boolean hasImpact = !fixture.name().matches("JETSCAPE.*|TABLE");
            assertThat(event.getImpactParameter()).isEqualTo(hasImpact ? n + 1.25 : null);
        }
    }

    /** Each file gives its particles a mass of 0.1 or 0.14, or else an energy of 9. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TABLE")
    void givesMassEnergyAndRapidity(Fixture fixture) {
        Track track = Fixture.EVENTS.get(0).get(1);
        double pt = Math.hypot(track.px(), track.py());
        double p = Math.hypot(pt, track.pz());
        double mass =
                fixture == Fixture.AMPT ? 0.14 : fixture.name().startsWith("JETSCAPE") ? Math.sqrt(81 - p * p) : 0.1;
        double ofMass = Math.hypot(p, mass);
        Map.of(
                        "mass",
                        mass,
                        "energy",
                        fixture == Fixture.AMPT ? ofMass : 9,
                        "rapidity",
                        Math.log((ofMass + track.pz()) / (ofMass - track.pz())) / 2)
                .forEach((name, value) -> {
                    choose(List.of("weight=" + name), List.of(), List.of(), List.of());
                    assertThat((double) read(fixture.text).get(0).getWeight().get(1))
                            .as(name)
                            .isCloseTo(value, within(1e-6));
                });
    }

    @ParameterizedTest
    @EnumSource
    void lineEndingsChangeNothing(Fixture fixture) {
        List<Event> clean = read(fixture.text);
        String bare = fixture.text.stripTrailing();
        for (String text : List.of(
                bare, bare + "\r", "\n \n" + bare + "\n\n", bare.replace("\n", "\r\n"), bare.replace('\n', '\r'))) {
            assertThat(read(text)).isEqualTo(clean);
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TABLE")
    void joinedFilesAreReadToTheEnd(Fixture fixture) {
        assertThat(read(fixture.text.repeat(200)))
                .hasSize(600)
                .endsWith(read(fixture.text).get(2));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TABLE")
    void aCutAtAnyByteGivesOnlyWholeEvents(Fixture fixture) {
        List<Event> clean = read(fixture.text);
        int delivered = 0;
        for (int length = 0; length < fixture.text.length(); length++) {
            String stump = fixture.text.substring(0, length);
            Outcome outcome = attempt(stump);
            for (int i = 0; i < outcome.events().size(); i++) {
                assertThat(outcome.events().get(i).getEta())
                        .as(stump)
                        .isEqualTo(clean.get(i).getEta());
            }
            if (stump.endsWith("\n")) {
                assertThat(outcome.events().size()).as(stump).isGreaterThanOrEqualTo(delivered);
                delivered = outcome.events().size();
            }
            assertThat(outcome.events().size()).as(stump).isGreaterThanOrEqualTo(delivered);
        }
        Outcome inLastEvent = attempt(fixture.text.substring(0, fixture.text.length() - 150));
        assertThat(inLastEvent.events()).isEqualTo(clean.subList(0, 2));
        assertThat(inLastEvent.error()).matches(".*input.dat, line \\d+: .*cut off.*");
    }

    @ParameterizedTest
    @EnumSource
    void mutationsGiveResultsOrClearErrors(Fixture fixture) {
        Random random = new Random(fixture.ordinal());
        byte[] likely = "0123456789 -+.,;*\"#eED\n\r\t".getBytes(UTF_8);
        for (int trial = 0; trial < 1000; trial++) {
            byte[] bytes = fixture.text.getBytes(UTF_8);
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                int at = random.nextInt(bytes.length);
                int from = random.nextInt(bytes.length);
                switch (random.nextInt(4)) {
                    case 0 -> bytes[at] = (byte) random.nextInt();
                    case 1 -> bytes[at] = likely[random.nextInt(likely.length)];
                    case 2 -> System.arraycopy(bytes, from, bytes, at, Math.min(40, bytes.length - Math.max(at, from)));
                    default -> bytes = Arrays.copyOf(bytes, at + 1);
                }
            }
            Outcome outcome = attempt(bytes);
            assertThat(outcome.error()).matches("(?s)|.*input.dat(, line \\d+)?: .+");
            if (!fixture.name().matches("JETSCAPE.*|HEPMC.|TABLE")) { // the others declare their final particles
                assertThat(outcome.events())
                        .allMatch(event ->
                                event.getPhi().size() >= 7 || event.getPhi().isEmpty());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
    void compressedFilesAreReadJoinedAndUpToACut(String method) throws IOException {
        List<Event> clean = read(Fixture.AMPT.text);
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        for (int member = 0; member < 3; member++) {
            try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(method, archive)) {
                out.write(Fixture.AMPT.text.getBytes(UTF_8));
            }
        }
        byte[] bytes = archive.toByteArray();
        assertThat(whole(attempt(bytes))).hasSize(9).startsWith(clean.toArray(Event[]::new));

        Outcome cut = attempt(Arrays.copyOf(bytes, bytes.length * 5 / 6));
        assertThat(cut.events().size()).isBetween(6, 8);
        assertThat(cut.error()).contains("input.dat, line ", "cut off");

        Random random = new Random(2);
        for (int trial = 0; trial < 60; trial++) {
            byte[] mutated = bytes.clone();
            mutated[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            assertThat(attempt(mutated).error()).matches("(?s)|.*input.dat.+");
        }
    }

    @Test
    void filesAndStandardInputMakeOneSource() {
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream(Fixture.HEPMC3.text.getBytes(UTF_8)));
        try {
            assertThat(whole(attempt(List.of(save(Fixture.TABLE.text).toString(), "-"))))
                    .hasSize(6);
        } finally {
            System.setIn(original);
        }
    }

    @Test
    void progressAndGeneratorFormatSpanAllFiles() {
        String table = save(Fixture.TABLE.text).toString();
        String ampt = save("ampt.dat", Fixture.AMPT.text.getBytes(UTF_8)).toString();
        try (EventFiles alone = EventFiles.open(List.of(table), options);
                EventFiles both = EventFiles.open(List.of(table, ampt), options)) {
            assertThat(alone.generatorFormat()).isNull();
            assertThat(both.generatorFormat()).isEqualTo("AMPT");
            assertThat(both.progress().orElseThrow()).isBetween(0.0, 0.5);
            for (int i = 0; i < 6; i++) {
                both.next();
            }
            assertThat(both.progress()).hasValue(1);
        }
    }

    @Test
    void aBadFileIsRefusedBeforeAnyEvent() {
        String good = save("good", Fixture.AMPT.text.getBytes(UTF_8)).toString();
        Outcome missing = attempt(List.of(good, "absent.dat"));
        assertThat(missing.events()).isEmpty();
        assertThat(missing.error()).isEqualTo("absent.dat: no such file");
        assertThat(attempt(List.of(good, save("hello").toString())).events()).isEmpty();
        assertThat(attempt(List.of(folder.toString())).error()).contains("is a folder");
    }

    @Test
    void anUnknownFormatIsToldWhatIsSupported() {
        assertThat(attempt("ARROW1\0\0\1\2").error())
                .contains("Feather", "pyarrow", "Parquet", "OSCAR2013", "HepMC3", "event table");
        assertThat(attempt(new byte[] {(byte) 0x89, 'H', 'D', 'F', 13, 10}).error())
                .contains("HDF5", "h5py");
        assertThat(attempt("# OSC1999A\n").error()).contains("OSCAR1999A is not supported", "OSCAR1997A");
        assertThat(attempt("").error()).contains("empty");
        assertThat(attempt("a,b\n1,2\n").error()).contains("columns are a, b", "phi, or px and py", "--column");
    }

    @Test
    void limitsAreRefusedAtOnce() {
        assertThat(attempt(Fixture.OSCAR2013.text.replace("out 9", "out 2000000000"))
                        .error())
                .contains("line 3", "limit of 250000 particles");
        assertThat(attempt("event,phi\n" + "1,2\n".repeat(250_001)).error()).contains("line 250002", "limit of 250000");
        assertThat(read("event,phi\n" + "1,2\n".repeat(250_000)).get(0).getPhi())
                .hasSize(250_000);
        Outcome endless = attempt(Fixture.AMPT.text + "1".repeat(Lines.MAX_LENGTH + 1));
        assertThat(endless.events()).hasSize(3);
        assertThat(endless.error()).contains("line 28", "longer than the limit");
    }
}
