package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.Event;
import org.vnstream.formats.files.ReadOptions.AngleUnit;
import org.vnstream.formats.files.ReadOptions.ScatteredRows;
import org.vnstream.schemas.FloatColumn;

class EventTablesTest extends FileTest {
    private static final String ROWS = "0,0.5,1\n0,-1.25,2\n1,3,0.5\n";
    private static final String CLEAN = "event,phi,weight\n" + ROWS;
    private static final String SCATTERED = "event,phi\n1,0.1\n2,0.2\n3,0.3\n2,0.4\n";

    static Stream<String> dialects() {
        return Stream.of(
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", "   "),
                CLEAN.replace(",", " , "),
                CLEAN.replace("\n", ",,\n"),
                "sep=;\n" + CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(',', ' ').replace('.', ','),
                CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                CLEAN.replace('-', '\u2212'),
                " Event ID ,PHI (rad), Weight\u00a0\n" + ROWS,
                "Event  Phi [rad]  Weight\n" + ROWS.replace(',', ' '),
                "Tracks of run 7,,\n,,\n" + CLEAN,
                "One row for each event and phi, with weight\nsecond title\n" + CLEAN,
                "# event phi weight\n# event and phi are as usual here\n" + ROWS,
                "# event,phi,weight\n0.000e+00 5e-01 1\n0.000e+00 -1.25e+00 2\n1.000000000000000000e+00 3 .5\n",
                ",event,phi,weight\n0,0,0.5,1\n1,0,-1.25,2\n2,1,3,0.5\n",
                "   event   phi  weight\n0      0   0.5  1\n1      0 -1.25  2\n2      1     3  0.5\n",
                "event,phi,weight\n\n0,0.5,1\n,,\n0,-1.25,2\n  \n\ufeffevent,phi,weight\n1,3,0.5\n,,\n",
                "weight,note,phi,event\n1,\"a, \"\"b\"\"\r\nc\",0.5,0\n2,,-1.25,0\n0.5,x,3,1");
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void everyDialectGivesTheCleanResult(String text) {
        assertThat(read(text)).extracting(Event::getPhi).containsExactly(List.of(0.5f, -1.25f), List.of(3f));
        assertThat(read(text)).isEqualTo(read(CLEAN));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void everyEncodingGivesTheCleanResult(String name) {
        assertThat(whole(attempt(("\ufeff" + CLEAN).getBytes(Charset.forName(name)))))
                .isEqualTo(read(CLEAN));
        if (!name.startsWith("UTF-32")) {
            assertThat(whole(attempt(CLEAN.getBytes(Charset.forName(name))))).isEqualTo(read(CLEAN));
        }
    }

    @Test
    void degreesAreAskedAboutUnlessTheHeaderOrTheOptionTells() {
        String rows = "0,90\n0,180\n0,5\n";
        assertThat(attempt("event,phi\n" + rows).error()).contains("line 2", "degrees", "--angle-unit");
        assertThat(read("event,phi (°)\n" + rows).get(0).getPhi()).contains((float) Math.PI);
        assertThat(read("event,phi\n0,-7\n0,9\n0,13\n0,-14\n0,20\n")).hasSize(1);
        choose(AngleUnit.DEGREES, ScatteredRows.REFUSE);
        assertThat(read("event,phi\n" + rows).get(0).getPhi()).contains((float) Math.PI);
        assertThat(attempt("event,phi\n" + "0,1.5\n".repeat(12)).error()).contains("look like radians");
        choose(AngleUnit.RADIANS, ScatteredRows.REFUSE);
        assertThat(read("event,phi\n" + rows).get(0).getPhi()).containsExactly(90f, 180f, 5f);
    }

    @Test
    void scatteredRowsAreAskedAboutUnlessTheOptionTells() {
        assertThat(attempt(SCATTERED).error()).contains("line 5", "event 2", "not adjacent", "--scattered-rows");
        assertThat(attempt(SCATTERED).events()).isEmpty();
        assertThat(attempt("event,phi\n1,1\n" + "2,1\n".repeat(9000) + "1,1\n").error())
                .contains("line 9003", "not adjacent");
        choose(AngleUnit.AUTO, ScatteredRows.GATHER);
        assertThat(read(SCATTERED))
                .extracting(Event::getPhi)
                .containsExactly(List.of(0.1f), List.of(0.2f, 0.4f), List.of(0.3f));
        choose(AngleUnit.AUTO, ScatteredRows.SEPARATE);
        assertThat(read(SCATTERED)).extracting(Event::getNumber).containsExactly(1L, 2L, 3L, 2L);
    }

    private void choose(AngleUnit unit, ScatteredRows rows) {
        options = new ReadOptions(unit, rows, options.gaps(), options.overlaps(), options.columns());
    }

    @Test
    void invalidNumbersArePassedOnForTheProcessorToReject() {
        Event event = read("event,phi,weight\n0,nan,-1\n0,,1\n0,-Inf,1\n").get(0);
        assertThat(event.getPhi()).containsExactly(Float.NaN, Float.NaN, Float.NEGATIVE_INFINITY);
        assertThat(event.getWeight()).startsWith(-1f);
    }

    @Test
    void aBadRowNamesItsLineAndKeepsTheEventsBefore() {
        Outcome text = attempt(CLEAN + "2,abc,1\n");
        assertThat(text.events()).hasSize(2);
        assertThat(text.error()).endsWith("input.dat, line 5: phi is \"abc\", which is not a number");
        Outcome cut = attempt(CLEAN + "1,0.");
        assertThat(cut.events()).hasSize(1);
        assertThat(cut.error()).contains("line 5", "cut off");
        assertThat(attempt("phi,event\n#DIV/0!,1\n").error()).contains("line 2", "not a number");
        assertThat(attempt("event,phi\n12,1\n1").events()).isEmpty();
        assertThat(attempt("event,phi\n0,1,5\n").error()).contains("3 cells", "Decimal commas");
        assertThat(attempt("event;phi\n0;0.5\n0;1,234\n").error()).contains("line 3", "decimal point");
        assertThat(attempt("event,phi\n0.5,1\n").error()).contains("not a whole number");
        assertThat(attempt("event,phi,Phi\n0,1,2\n").error()).contains("phi twice");
        assertThat(attempt("event,phi,time\n0,1,01/02/2024\n").error()).contains("ISO 8601");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1700000000500",
                "1.7000000005e12",
                "2023-11-14T22:13:20.5Z",
                "2023-11-14 22:13:20.500",
                "2023-11-14 23:13:20.5+01:00",
                "2023-11-14T23:13:20.5+0100",
                "2023-11-14 22:13:20.5 UTC"
            })
    void timesAreIsoOrEpochMilliseconds(String time) {
        Event event =
                read("event,phi,time,centrality\n0,1," + time + ",7.3\n0,2,,\n").get(0);
        assertThat(event.getTime()).isEqualTo(Instant.ofEpochMilli(1_700_000_000_500L));
        assertThat(event.getCentrality()).isEqualTo(7.3);
    }

    @Test
    void momentaInMevAreConverted() {
        assertThat(read("event,phi,pT [MeV/c]\n0,1,500\n").get(0).getPt()).containsExactly(0.5f);
    }

    @Test
    void aWrittenTableReadsBackToTheSameEvents() {
        Random random = new Random(3);
        List<Event> events = Stream.of(5000, 0, 3)
                .map(count -> Event.newBuilder()
                        .setRun("")
                        .setNumber(count)
                        .setTime(Instant.ofEpochMilli(random.nextInt()))
                        .setPhi(column(count, () -> 6.28f * random.nextFloat()))
                        .setWeight(column(count, () -> Float.intBitsToFloat(random.nextInt())))
                        .setEta(column(count, () -> (float) random.nextGaussian()))
                        .setCentrality(100 * random.nextDouble())
                        .build())
                .toList();
        Path path = folder.resolve("events.csv");
        try (EventTableWriter writer = new EventTableWriter(path)) {
            events.forEach(writer::write);
            Event other = read(CLEAN).get(0);
            assertThatThrownBy(() -> writer.write(other)).hasMessageContaining("other columns");
        }
        assertThat(whole(attempt(List.of(path.toString())))).isEqualTo(events);
    }

    private static List<Float> column(int count, Supplier<Float> value) {
        return FloatColumn.of(
                FloatColumn.values(Stream.generate(value).limit(count).toList()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# event 3, b = 5.2",
                "# Event 3; npart 40",
                "# ---- Event 3 ----",
                "# end of event",
                "# event 3 end",
                "END_EVENT"
            })
    void otherLinesThatSetEventsApartAreKnown(String line) {
        assertThat(read("phi\n0.1\n0.2\n" + line + "\n0.3\n"))
                .extracting(event -> event.getPhi().size())
                .containsExactly(2, 1);
    }

    @Test
    void aCommentsUnitGoesOnlyToTheColumnsThatItIsAbout() {
        Event event =
                read("# px py pz (GeV), mass in MeV\nevent,px,py\n1,3,4\n").get(0);
        assertThat(event.getPt()).containsExactly(5f);
    }

    @Test
    void whatCannotBePlacedIsReported() {
        assertThat(String.join(
                        "\n",
                        attempt("event,phi,pt [keV],psiRP\n1,0.5,300,80\n# calibration\n1,-888,300,80\n1,1.5,300,80\n")
                                .notes()))
                .contains(
                        "unit in pt [keV] is not known",
                        "--where leaves them out: 1",
                        "_deg: 1",
                        "comments between the rows, passed over: 1");
    }

    @Test
    void aRunThatIsNamedOnlyWhereItBeginsDoesNotSplitAnUnnumberedEvent() {
        assertThat(read("phi,run\n0.1,7\n0.2,\n0.3,\n\n0.4,\n0.5,\n0.6,8\n0.7,\n"))
                .extracting(event -> event.getRun() + ":" + event.getPhi().size())
                .containsExactly("7:3", "7:2", "8:2");
    }
}
