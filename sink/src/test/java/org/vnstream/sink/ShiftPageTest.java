package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;

/** The page shows only what it knows, and its buttons do what a person meant. */
class ShiftPageTest extends BrowserTest {
    private static final Map<String, String> FLAG = Map.of("by", "Ada", "note", "No field.", "start", "0:00:01");

    /** A run that stays fresh however long the test takes. */
    private static Summary live(String name, int windows) {
        Summary run = Results.run(name, "all", windows, 0.08);
        run.getActivity().setLastSent(Instant.now().plusSeconds(600));
        return run;
    }

    private void open(String query) {
        browser.get(sink().address() + query);
    }

    private static String text(String selector) {
        return browser.findElement(By.cssSelector(selector)).getText();
    }

    @Test
    void nothingStaysGreenWhenTheResultsAreStaleOrTheSinkIsGone() {
        Summary run = live("r", 4);
        feed(run);
        open("");
        see("#checks", "✓ good");

        run.getActivity().setLastSent(Instant.now().minusSeconds(60));
        run.setRevision(5);
        feed(run);
        see("#verdict", "Stale");
        assertThat(text("#checks")).contains("not known").doesNotContain("good", "As in the baseline");

        feed(live("r", 6));
        see("#checks", "✓ good");
        stop();
        see("#verdict", "No connection");
        assertThat(text("#checks") + text("#tiles")).doesNotContain("good", "Hz", "Running");
    }

    @Test
    void aRunWhoseEventsComeInBurstsIsStaleOnlyWhenItsProcessorIsSilentToo() {
        Summary run = Results.run("r", "all", 4, 0.08);
        run.getSettings().setIdleMs(600_000);
        run.getActivity().setLastSent(Instant.now().minusSeconds(60));
        run.getActivity().setPublished(Instant.now().plusSeconds(600));
        feed(run);
        open("");
        see("#verdict-word", "Good");
        run.getActivity().setPublished(Instant.now().minusSeconds(20));
        run.setRevision(5);
        feed(run);
        see("#verdict-word", "Stale");
    }

    @Test
    void anAlertShowsItsPresentFigureAndThatItWasNotDelivered() throws IOException {
        try (ServerSocket closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            webhooks = Stream.of("/a", "/b")
                    .map(path -> URI.create("http://127.0.0.1:" + closed.getLocalPort() + path))
                    .toList();
        }
        Summary run = live("r", 4);
        run.setChecks(List.of(
                new CheckStatus(AlertKind.ACCEPTANCE, Verdict.ALERT, "It has lost 100%.", "map", AlertLevel.ALARM)));
        Alert alert = Results.firing("a", "r", "It has lost 76.5%.");
        alert.setCheck("map");
        feed(run, alert);
        open("");
        see("#open-alerts", "At first: It has lost 76.5%.");
        assertThat(text("#open-alerts")).startsWith("▲ Acceptance It has lost 100%.");
        see("#shift", " #2 since");
        assertThat(text("#shift"))
                .contains("Alerts have not reached the webhook 127.0.0.1:", "the connection was refused");
    }

    @Test
    void aButtonKeepsItsFocusWhileTheResultsAroundItChange() {
        feed(Results.round("r", 0, 0.08));
        feed(Results.round("earlier", 0, 0.08).stream()
                .peek(one -> one.setState(RunState.COMPLETE))
                .toList());
        open("?run=r");
        see("#record", "Delete");
        WebElement button = browser.findElement(By.cssSelector("#record [data-action=delete]"));
        browser.executeScript("arguments[0].focus()", button);
        feed(Results.round("r", 6, 0.08));
        feed(Results.round("later", 0, 0.08));
        see("#record", "later");
        see("#record", "686");
        assertThat(browser.switchTo().activeElement()).isEqualTo(button);
        assertThat(button.getDomAttribute("data-run")).isEqualTo("earlier");
    }

    @Test
    void aSilentProducersRunCanBeClosedAndNotYetDeleted() throws Exception {
        controls = new RecordingControl().controls();
        Summary run = Results.run("r", "all", 4, 0.08);
        run.setState(RunState.INCOMPLETE);
        feed(run);
        open("");
        see("#toolbar", "Close the run");
        assertThat(text("#shift")).contains("may return").doesNotContain("has ended", "Delete");
        assertRefused(act("delete", "{'run': 'r', 'confirm': 'r'}"), 409, "close it first");
        submit("#toolbar [data-action=close]", Map.of("by", "Ada", "note", "Gone."), "Closed");
    }

    @Test
    void anEmptyFormFlagsNothingAndARunFromZeroShowsNoDate() {
        feed(Results.round("r", 3, 0.08));
        open("");
        submit("#toolbar [data-action=flag]", Map.of("by", "Ada", "note", "No field."), "or tick the whole run");
        submit("#toolbar [data-action=flag]", FLAG, "from 0:00:01 into the run to 0:00:08 into the run");
        see("#quality", "Flagged as bad");
        soon().untilAsserted(() -> browser.findElement(By.cssSelector("#quality [data-action=flag]"))
                .sendKeys(Keys.ENTER));
        assertThat(browser.findElement(By.name("start")).getDomProperty("value"))
                .isEqualTo("0:00:01");
        assertThat(text("#quality")).doesNotContain("1970");
    }

    @Test
    void theWholeLogbookCanBeReadAlsoWhenNoRunIsLeft() throws Exception {
        Summary run = Results.run("r", "all", 4, 0.08);
        run.setState(RunState.COMPLETE);
        feed(run);
        for (int entry = 1; entry <= 55; entry++) {
            assertDone(act("flag", "{'run': 'r', 'quality': 'BAD', 'note': 'Entry " + entry + ".'}"));
        }
        assertDone(act("delete", "{'run': 'r', 'confirm': 'r'}"));
        open("");
        see("#quality", "Deleted the run");
        browser.findElement(By.id("older")).click();
        soon().until(() -> browser.findElement(By.id("quality"))
                .getDomProperty("textContent")
                .contains("Entry 1."));
    }

    @Test
    void theTrendIsOfTheChosenClassAndADownloadIsNamedAfterItsRun() {
        for (String name : List.of("a/1", "b")) {
            Summary central = Results.run(name, "0-10", 4, 0.0333);
            central.setMeanMultiplicity(2345.0);
            feed(central, Results.run(name, "all", 4, 0.08));
        }
        open("?class=0-10&run=" + encode("a/1"));
        see("#record", "Multiplicity from run to run");
        WebElement card = browser.findElement(By.xpath("//article[h3 = 'Multiplicity from run to run']"));
        soon().untilAsserted(() -> {
            browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", card);
            new Actions(browser)
                    .moveToElement(card.findElement(By.className("inside")), 5, 0)
                    .moveByOffset(5, 0)
                    .perform();
            assertThat(card.getText()).contains("mean multiplicity: 2,345");
        });
        assertThat(browser.findElement(By.cssSelector("#quality a[download]")).getDomAttribute("download"))
                .isEqualTo("a_1-good-ranges.csv");
    }

    @Test
    void undoNamesTheChangeThatWasJustMadeThoughTheRunStillShowsAnother() {
        controls = new RecordingControl().controls();
        Summary run = live("r", 10);
        List<Area> masks = List.of(new Area(new Range(10.0, 15.0), null));
        run.getSettings()
                .setChanges(List.of(new Change(
                        "r", "ahead", Instant.ofEpochSecond(900), "Bo", "", List.of(), false, null, masks, false)));
        run.setConditions(Conditions.at(run.getSettings(), Instant.MAX));
        feed(run);
        open("");
        see("#quality", "After the changes that lie ahead: a uniform acceptance; masks over φ 10° to 15°");

        submit(
                "#toolbar [data-action=change]",
                Map.of("by", "Ada", "note", "Hot.", "phiLow", "200", "phiHigh", "210"),
                "Changed");
        browser.findElement(By.cssSelector("#toolbar [data-action=undo]")).click();
        see("#undone", "phi=200..210");
        assertThat(browser.findElement(By.name("change")).getDomProperty("value"))
                .isEqualTo("c1");
    }

    @Test
    void everyChangeIsDescribedAndItsLabelCoversNoOther() {
        open("");
        see("#verdict", "Waiting");
        browser.executeScript("""
                const write = CanvasRenderingContext2D.prototype.fillText;
                window.labels = new Map();
                CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
                  if (this.font.includes('bold') && this.canvas === document.querySelector('#timelines canvas')) {
                    labels.set(text, [x, x + this.measureText(text).width, y]);
                  }
                  write.call(this, text, x, y);
                };""");
        Summary run = live("r", 100);
        run.getSettings().setWindowMs(Results.WINDOW_MS);
        run.getSettings()
                .setChanges(IntStream.of(50, 50, 51, 70, 90)
                        .mapToObj(window -> new Change(
                                "r",
                                UUID.randomUUID().toString(),
                                Instant.ofEpochMilli(window * Results.WINDOW_MS),
                                "Ada",
                                "Hot.",
                                List.of(new Tolerance("flow", 0.05, 0.25, 1e9)),
                                false,
                                null,
                                List.of(new Area(new Range(10.0, 15.0), null)),
                                false))
                        .toList());
        feed(
                Results.window("r", "all", SummaryKind.TUMBLING, 0, 0.08),
                Results.window("r", "all", SummaryKind.TUMBLING, 99, 0.08),
                run);

        see("#toolbar", "φ 10° to 15°");
        see("#quality", "warning 0.05, alarm 0.25, drift off");
        soon().until(() -> browser.executeScript("return labels.size").equals(5L));
        assertThat(browser.executeScript("""
                const boxes = [...labels.values()];
                return boxes.some(a => boxes.some(b => a !== b && a[0] < b[1] && b[0] < a[1] && Math.abs(a[2] - b[2]) < 11));""")).isEqualTo(false);
    }

    @Test
    void actionsWorkBehindAPlainProxyWithATokenOrOnThisMachineAlone() throws IOException {
        feed(Results.round("r", 3, 0.08));
        try (Proxy proxy = new Proxy(sink().address())) {
            browser.get("http://127.0.0.1:" + proxy.port());
            submit("#toolbar [data-action=flag]", FLAG, "Flagged");
            browser.get("http://shift.test:" + proxy.port());
            submit("#toolbar [data-action=flag]", FLAG, "Behind a proxy, the sink needs a token");
        }
        stop();
        http = new HttpOptions("127.0.0.1", 0, null, false, "second");
        try (Proxy proxy = new Proxy(sink().address())) {
            browser.get("http://shift.test:" + proxy.port());
            see("#toolbar", "This sink lacks");
            submit(
                    "#toolbar [data-action=flag]",
                    Map.of("by", "Ada", "note", "Why.", "start", "0:00:01", "token", "second"),
                    "Flagged");
        }
    }

    @Test
    @Tag("long")
    void anActionThatAFrozenSinkReadsAfterThePageHasGivenUpIsNotDone() throws Exception {
        feed(Results.round("r", 3, 0.08));
        try (Proxy proxy = new Proxy(sink().address())) {
            proxy.actionsLetThrough.drainPermits();
            browser.get("http://127.0.0.1:" + proxy.port());
            submit("#toolbar [data-action=flag]", FLAG, "Waiting for the sink");
            new Actions(browser).sendKeys(Keys.ESCAPE).perform();
            see("#action-answer", "will not take this up later");

            proxy.actionsLetThrough.release();
            soon().until(() -> proxy.answersToActions.equals(List.of(503)));
            assertThat(json("api/logbook")).isEmpty();
        }
    }
}
