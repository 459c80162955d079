package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Verdict;
import org.vnstream.schemas.Defaults;
import org.vnstream.sink.report.RunReport;

/** The page in a real browser. */
class DashboardTest extends BrowserTest {
    @Test
    void numbersChangeAndAnAlertComesAndGoes() {
        browser.get(sink().address().toString());
        see("#verdict", "Waiting");
        List<Summary> first = Results.round(AWKWARD, 0, 0.08);
        first.get(first.size() - 1).getChecks().get(0).setVerdict(Verdict.NOT_JUDGED);
        feed(first);
        see("#verdict", "Not judged");
        see("#verdict-run", AWKWARD);
        see("#events-fitted", "98");

        feed(Results.round(AWKWARD, 1, 0.0712));
        see("#events-fitted", "196");
        see("#timelines", "last window 0.0712 ± 0.0020");
        see("#verdict", "Good");
        assertThat(browser.findElements(By.cssSelector("section[hidden]:not(#results, #watched, #events)")))
                .isEmpty();

        Alert alert = Results.firing("a", AWKWARD, "A <b>weak</b> sector.");
        feed(alert);
        see("#verdict", "Alert");
        see("#open-alerts", "A <b>weak</b> sector.");
        feed(Results.resolved(alert));
        feed(Results.round(AWKWARD, 2, 0.08));
        see("#verdict", "1 earlier alert is over");
        assertThat(browser.findElements(By.cssSelector("#open-alerts li, i"))).isEmpty();

        Summary held = Results.run(AWKWARD, "all", 4, 0.08);
        held.getActivity().setLastSent(held.getActivity().getLastSent().minusSeconds(600));
        feed(held);
        see("#verdict", "Stale");
        see("#age-of-the-data", "10 min");
        problems.add("Kafka is gone");
        see("#verdict", "Kafka is gone");
        assertThat(consoleErrors()).isEmpty();
    }

    @Test
    void aKnownFaultIsNeverGoodAndANewOneSpeaksAgainAndNotesStayText() {
        http = new HttpOptions("127.0.0.1", 0, null, false, "second");
        Summary fresh = Results.run(AWKWARD, "all", 1, 0.08);
        fresh.getActivity().setLastSent(Instant.now().plusSeconds(600));
        feed(fresh, Results.firing("a", AWKWARD, "Weak."));
        browser.get(sink().address().toString());
        see("#toolbar", "lacks change conditions, correct and go on, undo, pause, close the run");
        String button = "#open-alerts [data-action=acknowledge]";
        submit(button, Map.of("by", AWKWARD, "note", AWKWARD, "token", "first"), "is wrong");
        submit(button, Map.of("by", AWKWARD, "note", AWKWARD, "token", "second"), "Acknowledged until");
        see("#verdict", "Known fault");
        see("#open-alerts", "Acknowledged by " + AWKWARD);
        see("#quality", "Acknowledged until");
        assertThat(browser.findElements(By.tagName("i"))).isEmpty();
        feed(Results.firing("b", AWKWARD, "Dead."));
        see("#verdict", "Alert");
    }

    @Test
    void theFormsChangeFlagCloseAndDeleteARun() throws Exception {
        RecordingControl kafka = new RecordingControl();
        controls = kafka.controls();
        feed(Results.round("earlier", 0, 0.05));
        feed(Results.round("r", 1, 0.08));
        Summary run = Results.run("r", "all", 3, 0.08);
        run.setState(RunState.IDLE);
        feed(run);
        browser.get(sink().address() + "?run=r");
        see("#record", "Multiplicity from run to run");
        String table = Files.writeString(folder.resolve("table.csv"), "rows").toString();
        submit(
                "[data-action=change]",
                Map.of("by", "Ada", "note", "Hot.", "phiLow", "350", "phiHigh", "10", "table", table),
                "mask phi=350..370");
        assertThat(kafka.tables).containsExactly("rows");
        submit("[data-action=flag]", Map.of("note", "No field.", "end", "0:00:02"), "Flagged as bad");
        see("#quality", "bad for 2.0 s");
        submit("[data-action=close]", Map.of("note", "Gone."), "Closed");
        run.setState(RunState.INCOMPLETE);
        run.getEvents().setSent(300L);
        run.setRevision(4);
        feed(run);
        submit("[data-action=delete]", Map.of("note", "Junk.", "confirm", "yes"), "confirm it");
        submit("[data-action=delete]", Map.of("note", "Junk.", "confirm", "r"), "Deleted");
        see("#verdict-run", "earlier");
        assertThat(json("api/runs")).hasSize(1);
    }

    @Test
    void aRunShowsHowMuchOfItIsGoodAndLeadsWithThat() throws Exception {
        for (int i = 0; i < 4; i++) {
            Summary window = Results.window("r", "all", SummaryKind.TUMBLING, i, 0.08);
            window.setVerdict(i == 1 ? Verdict.ALERT : Verdict.GOOD);
            feed(window);
        }
        Summary run = Results.run("r", "all", 4, 0.0955);
        run.getActivity().setLastSent(Instant.now().plusSeconds(600));
        run.setGood(Results.run("r", "all", 3, 0.0801));
        feed(run);
        browser.get(sink().address().toString());
        see("#verdict-word", "Good now");
        see("#verdict-so-far", "Partly good. Some stretches are bad, and 75.0%");
        see("#warnings", "They leave out 100 events");
        see("#estimators", "0.0801");
        choose("sample", "all");
        see("#estimators", "0.0955");
        see("#warnings", "hold bad data");

        run.setState(RunState.COMPLETE);
        run.setRevision(5);
        feed(run);
        see("#verdict-word", "Partly good");
        choose("sample", "good");
        assertDone(act(
                "flag",
                "{'run': 'r', 'quality': 'BAD', 'end': '" + run.getStart().plusMillis(1) + "'}"));
        see("#warnings", "hold data that is ruled out. People's flags have changed the good ranges");
        assertDone(act("flag", "{'run': 'r', 'quality': 'BAD'}"));
        see("#verdict", "No stretch is good. Flagged by: Ada.");
        see("#record", "▲ bad");
        assertThat(consoleErrors()).isEmpty();
    }

    @Test
    void eventsThatGoUnjudgedAreShownWithTheirCauseAndRejectionsWithTheirReasons() {
        Summary run = Results.run("r", "all", 4, 0.08);
        run.setChecks(List.of(new CheckStatus(AlertKind.NO_DATA, Verdict.ALERT, "Behind.", "stalled", null)));
        run.setRejections(Map.of("its <i>time</i> is wild", 1200L, "the value is null", 3L));
        run.setMissedVerdict(77L);
        feed(run);
        browser.get(sink().address().toString());
        see("#verdict", "partition stalled");
        see("#tiles", "a partition is far behind");
        see("#tiles", "77 too late to be judged");
        see("#rejections", "1,200 × its <i>time</i> is wild; 8 × too few particles; 3 × the value is null.");
        assertThat(consoleErrors()).isEmpty();
    }

    @Test
    void aNewObservableReachesTextJsonCsvMetricsTrendsAndThePage() throws Exception {
        RunAnalysis analysis = RunAnalysis.of(Defaults.settings(), new MeanPt());
        Sums sums = analysis.emptySums();
        for (float pt : new float[] {0.5f, 0.75f, 1.75f}) {
            Event event = new Event();
            event.setPhi(IntStream.range(0, 50).mapToObj(i -> i * 2.4f).toList());
            event.setPt(Collections.nCopies(50, pt));
            analysis.add(analysis.analyse(event), sums);
        }
        Summary run = Results.run("r", "all", 1, 0.08);
        run.setResults(analysis.summarise(analysis.decode(ByteBuffer.wrap(SumsCodec.encode(sums, 0))), true)
                .getResults());
        Summary window = Results.window("r", "all", SummaryKind.TUMBLING, 0, 0.08);
        window.setResults(run.getResults());
        Summary earlier = Results.run("earlier", "all", 2, 0.08);
        earlier.setState(RunState.COMPLETE);
        run.getEvents().setFitted(200);
        feed(earlier, window, run);

        assertThat(RunReport.render(Results.unflagged(run)))
                .contains(
                        "Transverse <b>momentum</b>",
                        "mean pt",
                        "1.00 +- 0.38",
                        "100 +- 10",
                        "slope of v2",
                        "It was not asked for.");
        JsonNode json = json("api/runs/r").path("momentum");
        assertThat(json.path("meanPt").asDouble()).isEqualTo(1);
        assertThat(json.at("/spectrum/1/v").asDouble()).isEqualTo(50);
        assertThat(json.at("/harmonics/0/slopeAbsent").asText()).isEqualTo("It was not asked for.");
        StringWriter csv = new StringWriter();
        new RunExport("r", RunExport.Content.RUN, "all", RunExport.Format.CSV).write(folder, csv);
        assertThat(CSVFormat.RFC4180
                        .builder()
                        .setHeader()
                        .get()
                        .parse(new StringReader(csv.toString()))
                        .getRecords()
                        .get(0)
                        .toMap())
                .containsEntry("momentum_meanPt", "1.0")
                .containsEntry("momentum_spectrum_0.0..1.0_error", "10.0");
        assertThat(get("metrics").body())
                .contains(
                        "vnstream_result_value{class=\"all\",harmonic=\"\",result=\"momentum.meanPt\",run=\"r\",span=\"tumbling\"} 1.0");
        browser.get(sink().address() + "?run=r");
        see("#results", "Transverse <b>momentum</b>, against pt (GeV)");
        see("#results", "mean pt 1.00 ± 0.38");
        see("#results", "From 50 (blank) to 100");
        see("#results", "It was not asked for.");
        see("#differential", "Differential flow, against pt (GeV)");
        see("#correlations", "v₂² v₄");
        choose("estimator", "momentum.meanPt");
        see("#timelines", "mean pt: run 1.00 ± 0.38 · last window 1.00 ± 0.38");
        see("#record", "Transverse <b>momentum</b>: mean pt from run to run");
        assertThat(consoleErrors()).isEmpty();
    }

    @Test
    void aViewOfALongRunIsSharedByItsUrl() {
        feed(IntStream.range(0, 10_000)
                .boxed()
                .flatMap(i -> Stream.of("all", "0-10")
                        .map(name -> Results.window("long", name, SummaryKind.TUMBLING, i, 0.08 + 0.01 * Math.sin(i))))
                .toList());
        feed(Results.round("long", 10_000, 0.06));
        feed(Results.round("other", 0, 0.0512));
        browser.get(sink().address() + "?run=long");
        see("#verdict-run", "long");
        choose("class", "0-10");
        see("#record", "class 0-10");
        choose("overlay", "other");
        see("#estimators", "0.0512");
        choose("theme", "dark");
        soon().until(() -> "dark".equals(browser.findElement(By.tagName("html")).getDomAttribute("data-theme")));
        WebElement chart = browser.findElement(By.cssSelector("#timelines .inside"));
        new Actions(browser).dragAndDropBy(chart, 60, 0).perform();
        see("#unzoom", "Zoomed");
        assertThat(browser.getCurrentUrl()).doesNotContain("at=");
        new Actions(browser).moveToElement(chart).click().perform();
        see("#unpick", "into the run");
        String picked = browser.findElement(By.id("unpick")).getText();

        String url = browser.getCurrentUrl();
        assertThat(url).contains("run=long", "class=0-10", "overlay=other", "from=", "to=", "at=", "theme=dark");
        browser.get("about:blank");
        browser.get(url);
        see("#unpick", picked);
        see("#estimators", "other: MLE mean");
        assertThat(consoleErrors()).isEmpty();
    }

    @Test
    void thePageWorksBehindATokenAndReconnects() {
        http = new HttpOptions("127.0.0.1", 0, "secret", false);
        feed(Results.round("r", 0, 0.08));
        browser.get("http://shift:secret@" + sink().address().getAuthority());
        see("#events-fitted", "98");
        http = new HttpOptions("127.0.0.1", sink().address().getPort(), "secret", false);
        stop();
        see("#verdict", "No connection");
        feed(Results.round("r", 1, 0.08));
        see("#events-fitted", "196");
        see("#connection", "live");
        choose("kind", "MOVING");
        soon().until(() -> browser.getCurrentUrl().endsWith("?kind=MOVING"));
    }

    @Test
    @Tag("long")
    void eightTabsAllStayLive() {
        feed(Results.round("r", 0, 0.08));
        String first = browser.getWindowHandle();
        try {
            for (int tab = 0; tab < 8; tab++) {
                if (tab > 0) {
                    browser.switchTo().newWindow(WindowType.TAB);
                }
                browser.get(sink().address().toString());
                see("#events-fitted", "98");
            }
            feed(Results.round("r", 1, 0.0712));
            browser.switchTo().window(first);
            see("#timelines", "last window 0.0712");
        } finally {
            browser.getWindowHandles().stream()
                    .filter(tab -> !tab.equals(first))
                    .forEach(tab -> browser.switchTo().window(tab).close());
            browser.switchTo().window(first);
        }
    }

    @Test
    void junkRunsDoNotTakeOverTheLiveRun() {
        feed(Results.round("real", 5, 0.08));
        feed(IntStream.range(0, 600)
                .mapToObj(i -> Results.junk(i, RunState.RUNNING))
                .toList());
        browser.get(sink().address().toString());
        see("#verdict-run", "real");

        Summary silent = Results.run("real", "all", 7, 0.08);
        silent.setState(RunState.IDLE);
        feed(silent);
        see("#events-fitted", "686");
        browser.navigate().refresh();
        see("#verdict-run", "real");
    }
}
