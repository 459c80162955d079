package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.schemas.Defaults;

/** From named columns to events: names, expressions, cuts, and the forms that tables take. */
class ColumnsTest extends FileTest {
    private static final String ROWS = "1,0.5\n1,1\n2,2\n";

    private void choose(String columns, String where) {
        options = options.with(ColumnOptions.parse(
                columns.isEmpty() ? List.of() : List.of(columns.split(";", -1)),
                where.isEmpty() ? List.of() : List.of(where),
                List.of(),
                List.of(),
                List.of()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '$',
            value = {
                "1 + 2 * a - 8 / 4 / 2 # 6",
                "-a^2 + 2**3**0 # -7",
                "a > 2 && a <= 3 || 0 # 1",
                "not a == 4 and !0 # 1",
                "(a & 0x2) != 0 ? 1 << a : 0 # 8",
                "TMath::Abs(-a) % 2 + max(a, 5) # 6",
                "atan2(a, 0) / pi # 0.5",
                "hypot(a, 4) + round(-2.5) # 2",
                "sin(asin(-0.25)) + sinh(asinh(a)) # 2.75",
                "`odd name` + A # 10",
                "(kind == 'pi+') + (kind != \"K\") # 2"
            })
    void expressionsFollowTheUsualRules(String expression, float value) {
        choose("weight=" + expression, "");
        assertThat(read("event,phi,a,odd name,kind\n0,1,3,7,pi+\n")
                        .get(0)
                        .getWeight()
                        .get(0))
                .isCloseTo(value, within(1e-6f));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a = 1 # ==",
                "0 < a < 1 # do not chain",
                "a & 1 == 1 # brackets",
                "a > 1 & a < 2 # brackets",
                "exec(a) # no function exec",
                "sqrt(a, a) # one argument",
                "(a # expected )"
            })
    void whatIsNoExpressionIsRefusedWithItsCause(String expression, String cause) {
        assertThatThrownBy(() -> choose("", expression)).hasMessageContainingAll("--where", cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "iEvent,Track_Phi\n" + ROWS,
                "label event phi cent\nevent1 1 0.5 high\nevent1 1 1 high\nevent2 2 2 low\n",
                "event,phi,eta\n1,0.5,0\n1,3,-999\n1,1,0\n2,2,0\n",
                "EvtID,fPhi\n" + ROWS,
                "# columns: event,phi\n" + ROWS,
                "event,phi\n-,rad\n" + ROWS,
                "phi\n0.5\n1\n\n\n2\n",
                "# phi\n# event 1\n0.5\n\n1\n# event 1 end\n# event 2\n2\n",
                "phi\n0.5\n1\nphi\n2\n",
                "run,event,phi\nA,1,0.5\nA,1,1\nB,1,2\n",
                "event,phi\n1,0.5\n1,1\nphi;event\n2;2\n",
                "n\tphi\n2\t[0.5, 1]\n1\t[2]\n",
                "phi,n\n\"[0.5\n 1. ]\",2\n[2.],1\n",
                "n,phi\n2,\"[np.float32(0.5), np.float32(1.0)]\"\n1,[2]\n"
            })
    void everyFormGivesTheSameEvents(String text) {
        assertThat(read(text)).extracting(Event::getPhi).containsExactly(List.of(0.5f, 1f), List.of(2f));
    }

    @Test
    void anEventHasItsRunAsItIsWrittenWhateverTheFirstRowHolds() {
        assertThat(read("run,event,phi\n137161.0,1,1\n,2,1\nfill-b,1,1\n007,1,1\n"))
                .extracting(Event::getRun)
                .containsExactly("137161", "137161", "fill-b", "007");
    }

    @ParameterizedTest
    @CsvSource({
        "time,1764500000.123",
        "time,1764500000123",
        "time,1764500000123456",
        "time,1764500000123000000",
        "time_ns,1764500000123999000"
    })
    void timesMayBeInAnyUnit(String name, String value) {
        assertThat(read("event,phi," + name + "\n0,1," + value + "\n").get(0).getTime())
                .isEqualTo(Instant.ofEpochMilli(1_764_500_000_123L));
    }

    @Test
    void aCutOnTheEventDropsItWholeAndOneOnParticlesKeepsIt() {
        String table = "event,px,py,pdg,hiBin\n0,1,0,211,10\n0,2,0,111,10\n1,3,0,111,90\n";
        choose("centrality=hiBin/2", "centrality < 40");
        assertThat(read(table)).extracting(Event::getCharge).containsExactly(List.of(1f, 0f));
        choose("", "charge != 0 && pt > 0.5");
        assertThat(read(table)).extracting(Event::getPid).containsExactly(List.of(211), List.of());
        choose("", "pid == 2212");
        assertThat(attempt(table).notes())
                .anyMatch(note -> note.endsWith("gave no particle. It has particles dropped by --where"));
        choose("", "nHits > 3");
        assertThat(attempt(table).error()).contains("nHits", "event, px, py, pdg, hiBin");
    }

    @Test
    void doubtfulNamesAreAskedAbout() {
        assertThat(attempt("event,phi\n0,(1.5)\n").error()).contains("not a number");
        assertThat(attempt("event,trkPhi,track_phi\n0,1,2\n").error())
                .contains("trkPhi or track_phi", "--column phi=trkPhi");
        Outcome outcome = attempt("event,phi,q,chg\n0,1,1,-1\n");
        assertThat(whole(outcome).get(0).getCharge()).isNull();
        assertThat(outcome.notes()).singleElement().asString().contains("--column charge=q");
        assertThat(attempt("event,phi\n1,1\n# Units: none deg\n2,90\n").error()).contains("line 3", "other units");
    }

    @Test
    void markersAreNoValues() {
        Outcome outcome = attempt("event,px,py,vertex_z\n0,-999,-999,-999\n0,-999,0,\n");
        assertThat(whole(outcome).get(0).getPt()).containsExactly(999f);
        assertThat(outcome.events().get(0).getVertexZ()).isNull();
        assertThat(outcome.notes()).hasSize(2).allMatch(note -> note.contains("-999") && note.endsWith(": 1"));
    }

    @Test
    void hadronsOfStatus11AreFinalOnlyIfTheyDoNotDecay() {
        assertThat(read("""
                HepMC::Asciiv3-START_EVENT_LISTING
                E 0 1 5
                P 1 0 113 1 0 0 1 1 11
                P 2 0 113 2 0 0 1 1 11
                P 3 1 211 3 0 0 1 1 1
                V -1 0 [2]
                P 4 -1 211 4 0 0 1 1 11
                P 5 -1 21 5 0 0 1 1 11
                HepMC::Asciiv3-END_EVENT_LISTING
                """).get(0).getPt()).containsExactly(3f, 4f);
    }

    @Test
    void aTarArchiveGivesItsFilesAndNamesWhatItLeavesOut() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (String text : List.of("phi\n1\n2\n", "Read me.\n", Fixture.AMPT.text)) {
                TarArchiveEntry entry = new TarArchiveEntry("file" + text.length());
                entry.setSize(text.length());
                tar.putArchiveEntry(entry);
                tar.write(text.getBytes(StandardCharsets.UTF_8));
                tar.closeArchiveEntry();
            }
        }
        Outcome outcome = attempt(bytes.toByteArray());
        assertThat(whole(outcome)).hasSize(4);
        assertThat(outcome.notes()).anyMatch(note -> note.contains("input.dat:file9 is of no known format"));
        for (int length : new int[] {516, 1100, 2048, 3000}) {
            assertThat(attempt(Arrays.copyOf(bytes.toByteArray(), length)).error())
                    .as("%d bytes", length)
                    .contains("cut off");
        }
    }

    @ParameterizedTest
    @CsvSource({"'', replayed, taken", "run=7, 7,"})
    void aCutKeepsTheRunsOfARecordedEventUnlessAColumnNamesAnother(String columns, String run, String sourceRun) {
        Event recorded = read("event,phi,time\n1,0.5,1700000000000\n1,2,\n").get(0);
        recorded.setRun("replayed");
        recorded.setSourceRun("taken");
        Path file = folder.resolve("run.avro");
        try (RecordingWriter writer = new RecordingWriter(file, "replayed", Defaults.settings())) {
            writer.write(recorded);
            writer.end(null);
        }
        choose(columns, "phi > 1");
        Event event = whole(attempt(file)).get(0);
        assertThat(event.getPhi()).containsExactly(2f);
        assertThat(event.getRun()).isEqualTo(run);
        assertThat(event.getSourceRun()).isEqualTo(sourceRun);
    }
}
