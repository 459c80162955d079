package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.sink.RunExport.Content;
import org.vnstream.sink.RunExport.Format;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.NewRecords;

class HistoryTest extends SinkTest {
    private static final Path FROZEN =
            Path.of(System.getProperty("vnstream.root"), "sink/src/test/resources/org/vnstream/sink");

    @Test
    void readingRecordsAgainChangesNothing() throws Exception {
        Alert alert = Results.firing("a", "r", "Weak.");
        List<Summary> old = Results.round("r", 0, 0.08);
        Summary revised = Results.window("r", "all", SummaryKind.TUMBLING, 0, 0.09);
        revised.setRevision(2);
        feed(old);
        feed(Results.round("r", 1, 0.07));
        feed(revised, alert, Results.resolved(alert));
        String before = get("api/runs/r").body()
                + get("api/runs/r/windows").body()
                + get("api/alerts").body();
        stop();

        assertThat(feed(old).summaries()).isEmpty();
        NewRecords again = feed(revised, alert, Results.resolved(alert));
        assertThat(again.summaries()).isEmpty();
        assertThat(again.alerts()).isEmpty();
        assertThat(get("api/runs/r").body()
                        + get("api/runs/r/windows").body()
                        + get("api/alerts").body())
                .isEqualTo(before);
        assertThat(json("api/runs/r/windows").at("/0/harmonics/0/mean").asDouble())
                .isEqualTo(0.09);
        assertThat(json("api/alerts").findValuesAsText("state")).containsExactly("RESOLVED");
    }

    @Test
    void aBatchThatFailsLeavesNeitherRecordsNorPositions() {
        Summary broken = Results.window("r", "all", SummaryKind.TUMBLING, 0, 0.08);
        broken.setEnd(null);
        Summary run = Results.run("r", "all", 1, 0.08);
        assertThat(HistoryWriter.accepts(broken)).isFalse();
        assertThatThrownBy(() -> sink().accept(new Batch(origin, List.of(run, broken), Map.of("p", 2L))));
        assertThat(sink().history().run("r", "all")).isEmpty();
        assertThat(sink().history().position("p")).isEmpty();
        sink().accept(new Batch(origin, List.of(run), Map.of("p", 1L)));
        assertThat(sink().history().position("p")).contains(1L);
    }

    @Test
    void aNameReusedOnNewTopicsKeepsBothRuns() throws Exception {
        feed(Results.round("r", 7, 0.08));
        feed(Results.firing("a", "r", "Weak."));
        origin = "second";
        assertThat(feed(Results.round("r", 0, 0.05)).replaced()).isEmpty();
        feed(Results.firing("a", "r", "Weak again."));

        assertThat(json("api/runs/r/windows").findValuesAsText("revision")).containsExactly("1");
        assertThat(json("api/runs/r~1/windows").findValuesAsText("run")).containsExactly("r~1");
        assertThat(json("api/alerts").findValuesAsText("state")).containsExactly("FIRING", "RESOLVED");
        assertThat(json("api/alerts").at("/1/reason").asText()).contains("topics were replaced");
    }

    @Test
    void aFolderThatIsInUseOrFromTheFutureOrDamagedIsRefused() throws Exception {
        sink();
        assertThatThrownBy(() -> new HistoryWriter(folder)).hasMessageContaining("another sink");
        stop();
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("history.db"))) {
            connection.createStatement().executeUpdate("PRAGMA user_version = 99");
        }
        assertThatThrownBy(this::sink).hasMessageContaining("newer vnstream");
        Files.writeString(folder.resolve("history.db"), "no database".repeat(100));
        assertThatThrownBy(() -> History.open(folder))
                .hasMessageContainingAll("history.db", "not a database", "backup");
    }

    private String export(String run, Content content, String className, Format format) {
        StringWriter out = new StringWriter();
        new RunExport(run, content, className, format).write(folder, out);
        return out.toString();
    }

    @Test
    void exportRunsBesideTheSinkAndWritesNoFormulas() throws Exception {
        List<Summary> first = Results.round(AWKWARD, 0, 0.08);
        first.forEach(summary -> summary.getHarmonics().get(0).setRms(null));
        feed(first);
        feed(Results.round(AWKWARD, 1, 0.07));
        feed(Results.firing("a", AWKWARD, "@SUM(1,\n2)"));

        List<CSVRecord> rows = csv(export(AWKWARD, Content.TUMBLING, null, Format.CSV));
        assertThat(rows).extracting(row -> row.get("class")).containsExactly("all", "all", "0-10", "0-10");
        assertThat(rows.get(0).get("v2_rms")).isEmpty();
        assertThat(rows.get(1).toMap())
                .containsAllEntriesOf(Map.of(
                        "run",
                        "'" + AWKWARD,
                        "start",
                        "1970-01-01T00:00:02Z",
                        "fitted",
                        "98",
                        "v2_mean",
                        "0.07",
                        "v2_rms",
                        "0.025",
                        "SC(3,2)",
                        "-1.25E-7",
                        "v3_byPt_0.2..1.0_v",
                        "0.02",
                        "isotropy_wald_mean",
                        "21.5"));
        assertThat(csv(export(AWKWARD, Content.ALERTS, null, Format.CSV)).get(0).get("reason"))
                .isEqualTo("'@SUM(1,\n2)");
        assertThat(csv(export(AWKWARD, Content.RUN, "0-10", Format.CSV)).get(0).get("fitted"))
                .isEqualTo("196");
        assertThat(JSON.readTree(export(AWKWARD, Content.MOVING, "all", Format.JSON)))
                .hasSize(2)
                .isEqualTo(json("api/runs/" + encode(AWKWARD) + "/windows?kind=moving"));
        assertThatThrownBy(() -> export("x", Content.RUN, null, Format.CSV)).hasMessageContaining("no run named x");
        assertThatThrownBy(() -> export(AWKWARD, Content.RUN, "x", Format.CSV)).hasMessageContaining("all, 0-10");
    }

    private static List<CSVRecord> csv(String text) throws Exception {
        return CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(text))
                .getRecords();
    }

    @Test
    void aHistoryOfFormatOneOpensAndGoesOn() throws Exception {
        Files.copy(FROZEN.resolve("history-1.db"), folder.resolve("history.db"));
        assertThat(json("api/runs/frozen").at("/byClass/0/events/fitted").asLong())
                .as("format 1 must stay readable")
                .isEqualTo(98);
        assertThat(json("api/alerts").findValuesAsText("state")).containsExactly("FIRING");
        assertThat(sink().history().position("summaries")).contains(6L);
        assertDone(act("acknowledge", "{'run': 'frozen', 'alert': 'a'}"));
        assertThat(json("api/runs/frozen/quality").findValuesAsText("quality")).containsExactly("BAD");
        feed(Results.round("frozen", 1, 0.07));
        assertThat(json("api/runs/frozen/series").get("v2.mean")).hasToString("[0.08,0.07]");
        assertThat(json("api/runs/frozen/series?result=resolution").get("v2.resolution"))
                .hasToString("[0.6,0.6]");
    }

    @Test
    void aHistoryOfFormatThreeOpensWithItsChanges() throws Exception {
        Path frozen = FROZEN.resolve("history-3.db");
        if (Boolean.getBoolean("vnstream.freeze") && !Files.exists(frozen)) {
            controls = new RecordingControl().controls();
            feed(Results.round("frozen", 0, 0.08));
            assertDone(act("change", "{'run': 'frozen', 'newBaseline': true}"));
            stop();
            Files.move(folder.resolve("history.db"), frozen);
        }
        Files.copy(frozen, folder.resolve("history.db"));
        assertThat(json("api/runs/frozen/series").get("v2.mean")).hasToString("[0.08]");
        assertThat(json("api/logbook?run=frozen").findValuesAsText("action")).containsExactly("change");
        try (History history = History.snapshot(folder)) {
            assertThat(history.changes().of("frozen"))
                    .singleElement()
                    .matches(made -> made.change().getNewBaseline());
        }
    }

    @Test
    void aHistoryOfFormatTwoOpensWithItsActions() throws Exception {
        Path frozen = FROZEN.resolve("history-2.db");
        if (Boolean.getBoolean("vnstream.freeze") && !Files.exists(frozen)) {
            feed(Results.round("frozen", 0, 0.08));
            feed(Results.firing("a", "frozen", "Weak."));
            assertDone(act("acknowledge", "{'run': 'frozen', 'alert': 'a'}"));
            assertDone(act("flag", "{'run': 'frozen', 'quality': 'GOOD'}"));
            stop();
            Files.move(folder.resolve("history.db"), frozen);
        }
        Files.copy(frozen, folder.resolve("history.db"));
        assertThat(json("api/runs/frozen/series").get("v2.mean")).hasToString("[0.08]");
        assertThat(json("api/logbook?run=frozen").findValuesAsText("action")).containsExactly("acknowledge", "flag");
        assertThat(json("api/runs/frozen/quality").findValuesAsText("quality")).containsExactly("GOOD");
    }
}
