package org.vnstream.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Browser;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.station.SinkClient;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.formats.EventSource;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;
import org.vnstream.sink.HttpOptions;

/** A shift's work on a real broker, processor and sink: in a browser, and on the command line. */
class ShiftTest {
    private static final int RATE = 100;
    private static final Instant DEATH = Instant.ofEpochSecond(6);
    private static final Map<Integer, Double> TRUTH = Map.of(2, 0.1, 3, 0.05);

    @TempDir
    static Path folder;

    private static Pipeline pipeline;
    private static Http http;
    private static String sink;

    private final RunSettings settings = Defaults.settings();

    @BeforeAll
    static void start() {
        pipeline = new Pipeline(folder, 3).withProcessor();
        pipeline.station().monitor();
        http = new Http(pipeline.station()
                .startSink(new HttpOptions("127.0.0.1", 0, null, false), List.of(), List.of(), summary -> {}));
        sink = "--sink " + http.base();
    }

    @AfterAll
    static void stop() {
        pipeline.close();
    }

    @BeforeEach
    void shortenTheWindows() {
        settings.setWindowMs(1000);
        settings.setBaselineWindows(3);
    }

    /** A detector whose sector from 100 to 150 degrees dies for good. */
    private static EventSource dying(String run, Instant death) {
        Fault dead = new Fault.WeakSector(
                death.getEpochSecond() * RATE, Long.MAX_VALUE, Math.toRadians(100), Math.toRadians(150), 0);
        return new NamedEvents(
                new Simulator(SimulationSettings.builder()
                        .flow(TRUTH)
                        .multiplicity(500)
                        .kinematics(true)
                        .fault(dead)
                        .endless()
                        .build()),
                run,
                CollisionClock.fromZero(RATE));
    }

    private void takeData(String run, EventSource events, AtomicBoolean over) {
        try (RunSender sender = pipeline.open(run, settings)) {
            long began = System.nanoTime();
            for (long sent = 0; !over.get(); sent++) {
                LockSupport.parkNanos(began + sent * 1_000_000_000 / RATE - System.nanoTime());
                sender.send(events.next());
            }
            sender.end(null);
        }
    }

    private static void submit(Browser browser, String action, String note, String answer) {
        submit(browser, "#open-alerts [data-action=" + action + "]", Map.of("note", note), answer);
    }

    /** A correction is offered only once enough windows are steady, so the form is opened until it can be sent. */
    private static void submit(Browser browser, String button, Map<String, String> fields, String answer) {
        browser.retry(() -> {
            browser.click(button);
            browser.retry(() -> assertThat(browser.find("dialog").getText()).doesNotContain("Measuring"));
            boolean offered = browser.find("dialog [type=submit]").isEnabled();
            if (!offered) {
                browser.click("dialog [type=button]");
            }
            assertThat(offered).isTrue();
        });
        browser.find("[name=by]").clear();
        browser.find("[name=by]").sendKeys("Ada");
        fields.forEach((name, text) -> browser.find("[name=" + name + "]").sendKeys(text));
        browser.keep("form of " + answer);
        browser.click("dialog [type=submit]");
        browser.see("#action-answer", answer);
        browser.click("dialog [type=button]");
    }

    @Test
    void aRunThatStartsWithAHoleIsMendedAfterAMistypedMaskAndHandsItsConditionsOn() throws IOException {
        AtomicBoolean over = new AtomicBoolean();
        try (Browser browser = new Browser()) {
            browser.open(http.base().resolve("?run=holed"));
            CompletableFuture<Void> detector = CompletableFuture.runAsync(
                    () -> takeData("holed", dying("holed", Instant.EPOCH), over), task -> new Thread(task).start());
            browser.see("#open-alerts", "Calibration", "100° to 150°", "Warnings that this explains");
            assertThat(browser.find("#warnings").getText()).doesNotContain("--harmonics");
            browser.keep("hole");

            submit(
                    browser,
                    "#toolbar [data-action=change]",
                    Map.of("phiLow", "10", "phiHigh", "15", "note", "Dead."),
                    "Changed");
            awaitWindowsAfterLastChange("holed", 2);
            browser.see("#verdict-word", "Alert");
            browser.see("#detector", "masked");
            browser.keep("mistyped mask");
            submit(browser, "#toolbar [data-action=undo]", Map.of("note", "A typo."), "Undone");
            browser.see("#quality", "undone", "no mask");
            awaitWindowsAfterLastChange("holed", 3);
            assertThat(http.json("/api/alerts?run=holed").findValuesAsText("state"))
                    .containsExactly("FIRING");

            submit(browser, "correct", "It stays dead.", "masks the sector from 100° to 150°");
            browser.see("#verdict-word", "Good now");
            browser.keep("corrected");
            over.set(true);
            detector.join();
            http.awaitResults("holed");

            JsonNode next = Cli.run(
                            "simulate",
                            "--run next --json --flow 2=0.1,3=0.05 --multiplicity 500 --window 1s --events 1200 --seed 2",
                            "--weak-sector 100..150:1@0s --fail-unless-good --conditions-from holed --reference holed",
                            "--bootstrap-server",
                            pipeline.cluster())
                    .succeeded()
                    .json();
            assertThat(next.at("/quality/goodShare").asDouble()).isEqualTo(1);
            assertThat(next.at("/harmonics/1/cumulant2").asDouble())
                    .isCloseTo(
                            0.05,
                            within(4 * next.at("/harmonics/1/cumulant2Error").asDouble()));
            browser.open(http.base().resolve("?run=next"));
            browser.see("#verdict-word", "✓ Good");
            browser.see("#quality", "masks over φ 100° to 150°");
            browser.keep("next run");
        } finally {
            over.set(true);
        }
        Path table = folder.resolve("holed.csv");
        assertThat(Cli.run("conditions", "holed", sink, "--out", table)
                        .succeeded()
                        .out())
                .contains("Masks: phi=100..150");
        Cli.run(
                        "simulate",
                        "--flow 2=0.1,3=0.05 --multiplicity 500 --events 1200 --weak-sector 100..150:1@0s --output",
                        folder.resolve("later.avro"))
                .succeeded();
        Cli.run(
                        "analyse",
                        folder.resolve("later.avro"),
                        "--fail-unless-good --likelihood conditional --acceptance",
                        table)
                .succeeded();
    }

    private static void awaitWindowsAfterLastChange(String run, int count) {
        JsonNode logbook = http.json("/api/logbook?run=" + run);
        String from = logbook.get(logbook.size() - 1).get("from").asText();
        Published.eventually(() -> assertThat(
                        http.json("/api/runs/" + run + "/windows?from=" + from).findValues("verdict"))
                .hasSizeGreaterThanOrEqualTo(count));
    }

    @Test
    void aDeadSectorIsAcknowledgedLookedAtAndCorrectedInTheBrowser() throws IOException {
        AtomicBoolean over = new AtomicBoolean();
        Instant corrected;
        try (Browser browser = new Browser()) {
            browser.open(http.base().resolve("?run=shift"));
            CompletableFuture<Void> detector = CompletableFuture.runAsync(
                    () -> takeData("shift", dying("shift", DEATH), over), task -> new Thread(task).start());
            browser.see("#open-alerts", "100", "150");
            browser.see("#verdict", "Alert");
            submit(browser, "acknowledge", "The expert is called.", "Acknowledged");
            browser.see("#verdict", "Known fault");

            browser.click("#open-alerts [data-events]");
            browser.see("#events", "Azimuths", "among the worst fits", "η and φ", "isotropy: Wald");

            submit(browser, "correct", "It stays dead tonight.", "Corrected from");
            corrected = Instant.parse(
                    http.json("/api/logbook?run=shift").at("/1/from").asText());
            browser.see("#verdict", "Good");
            browser.retry(() -> assertThat(browser.find("#timelines .plot").getAccessibleName())
                    .contains("Marked: "));
            Published.eventually(() ->
                    assertThat(windows(corrected, corrected.plusSeconds(9))).hasSize(9));
            over.set(true);
            detector.join();
            http.awaitResults("shift");
            browser.see("#quality", "▲ bad", "It stays dead tonight.");
        } finally {
            over.set(true);
        }

        for (int n : TRUTH.keySet()) {
            assertThat(Math.abs(pull(windows(DEATH, corrected), n, "cumulant2")))
                    .isGreaterThan(10);
            for (String estimator : List.of("cumulant2", "rms")) {
                assertThat(pull(windows(corrected, corrected.plusSeconds(8)), n, estimator))
                        .as("v%d %s", n, estimator)
                        .isBetween(-4.0, 4.0);
            }
        }
        JsonNode ranges = Cli.run("export", "--run shift --kind quality --json --data-dir", folder)
                .succeeded()
                .json()
                .get("ranges");
        List<JsonNode> bad = ranges.valueStream()
                .filter(range -> range.get("quality").asText().equals("BAD"))
                .toList();
        assertThat(bad).hasSize(1);
        assertThat(Instant.parse(bad.get(0).get("start").asText())).isBetween(DEATH.minusSeconds(1), DEATH);
        assertThat(Instant.parse(bad.get(0).get("end").asText())).isEqualTo(corrected);
        assertThat(ranges.findValuesAsText("quality")).containsSubsequence("GOOD", "BAD", "GOOD");
        replayOfTheGoodRangesHasTheirEventsAlone();
    }

    private static void replayOfTheGoodRangesHasTheirEventsAlone() throws IOException {
        Cli good = Cli.run("export", "--run shift --kind good --json --data-dir", folder)
                .succeeded();
        long events = 0;
        for (JsonNode range : good.json().get("ranges")) {
            for (JsonNode window : windows(
                    Instant.parse(range.get("start").asText()),
                    Instant.parse(range.get("end").asText()))) {
                events += window.at("/events/fitted").asLong();
            }
        }
        String cluster = "--bootstrap-server " + pipeline.cluster();
        Cli.run("record", cluster, "--run shift --output", folder.resolve("shift.avro"))
                .succeeded();
        JsonNode replay = Cli.run(
                        "replay",
                        folder.resolve("shift.avro"),
                        cluster,
                        "--json --good-ranges",
                        Files.writeString(folder.resolve("good.json"), good.out()))
                .succeeded()
                .json();
        assertThat(replay.at("/events/sent").asLong()).isPositive().isEqualTo(events);
    }

    private static JsonNode windows(Instant from, Instant to) {
        return http.json("/api/runs/shift/windows?from=" + from + "&to=" + to);
    }

    /** How many errors the mean of the windows' v_n lies from the truth. */
    private static double pull(JsonNode windows, int n, String estimator) {
        double sum = 0;
        double variance = 0;
        for (JsonNode window : windows) {
            JsonNode harmonic = window.get("harmonics").get(n - 2);
            sum += harmonic.get(estimator).asDouble() - TRUTH.get(n);
            variance += Math.pow(harmonic.get(estimator + "Error").asDouble(), 2);
        }
        return sum / Math.sqrt(variance);
    }

    private static Cli onOrphan(String command, Object... options) {
        return Cli.run(
                Stream.concat(Stream.of(command, sink, "--run orphan --by Ada --note", "A reason."), Stream.of(options))
                        .toArray());
    }

    @Test
    void anOrphanedRunIsTendedClosedAndDeletedOnTheCommandLine() {
        settings.setIdleMs(2000);
        EventSource events = dying("orphan", DEATH);
        pipeline.sendToAll(
                "orphan/start",
                RunStart.newBuilder().setRun("orphan").setSettings(settings).build());
        try (Producer<byte[], byte[]> producer = pipeline.cluster().producer()) {
            producer.send(new ProducerRecord<>(
                    Topics.RUNS,
                    "orphan".getBytes(UTF_8),
                    RecordCodec.encode(new RunEntry("orphan", RunState.RUNNING, settings, Instant.now()))));
            for (int number = 0; number < 12 * RATE; number++) {
                producer.send(new ProducerRecord<>(
                        Topics.EVENTS, EventKey.of("orphan", number).bytes(), RecordCodec.encode(events.next())));
            }
        }
        pipeline.sendToAll("orphan/progress", new ProgressMark("orphan", Instant.ofEpochSecond(12)));
        Published.eventually(
                () -> assertThat(Cli.run("alerts", sink, "--run orphan").out()).contains("ACCEPTANCE", "NO_DATA"));

        onOrphan("acknowledge").failed(2, "several alerts");
        String id = http.json("/api/alerts?run=orphan&state=FIRING")
                .valueStream()
                .filter(alert -> alert.has("start"))
                .findFirst()
                .orElseThrow()
                .get("id")
                .asText();
        onOrphan("acknowledge", "--silence --for 2h --alert", id.substring(0, 8))
                .succeeded();
        assertThat(Cli.run("alerts", sink).out()).contains("silenced by Ada");
        assertThat(Cli.run("events", sink, "--run orphan --alert", id)
                        .succeeded()
                        .out())
                .contains("WORST", "v2", "###");

        changeTheOrphansConditions();
        onOrphan("flag", "--quality good --from 0s --to 1s").succeeded();
        assertThat(Cli.run("quality", sink, "--run orphan --good --csv")
                        .succeeded()
                        .out())
                .contains("00:00:01Z,GOOD,A reason.,Ada")
                .doesNotContain("BAD");
        assertThat(Cli.run("quality", sink, "--run orphan").succeeded().out()).contains("BAD");
        Cli.run("test-alert", sink).failed(1, "no --alertmanager");

        onOrphan("delete", "--yes").failed(1, "close it first");
        onOrphan("close").succeeded();
        Published.eventually(
                () -> assertThat(http.get("/api/runs/orphan").body()).contains("INCOMPLETE", "Closed by Ada"));
        assertThat(Cli.run("runs", sink).succeeded().out()).contains("orphan", "v2{2}", "INCOMPLETE");
        onOrphan("delete", "--yes").succeeded();
        assertThat(Cli.run("runs", sink).succeeded().out()).doesNotContain("orphan");
        assertThat(Cli.run("logbook", sink, "--run orphan --json")
                        .succeeded()
                        .json()
                        .findValuesAsText("action"))
                .containsExactly("silence", "change", "undo", "correct", "pause", "change", "flag", "close", "delete");
        assertThat(Cli.run("export", "--run orphan --kind logbook --data-dir", folder)
                        .succeeded()
                        .out())
                .contains("orphan,delete,Ada");
    }

    private static void changeTheOrphansConditions() {
        onOrphan("change", "--check nothing=off").failed(1, "no check");
        onOrphan("change", "--mask 0..360").failed(1, "mask");
        assertThat(onOrphan("change", "--mask 350..10 --check flow=5%,10%,off --acceptance none")
                        .succeeded()
                        .out())
                .contains("350..370");
        onOrphan("change", "--new-baseline=calibration").failed(1, "has no baseline");
        Published.eventually(
                () -> assertThat(Cli.run("conditions", "orphan", sink).out())
                        .contains("phi=350..370", "flow 0.05, 0.1, off"));
        onOrphan("correct").failed(1, "since the fault began and the acceptance last changed");
        onOrphan("undo").succeeded();
        Published.eventually(
                () -> assertThat(Cli.run("conditions", "orphan", sink).out()).contains("Masks: none"));
        onOrphan("correct").succeeded();
        onOrphan("pause", "--for 1h").succeeded();
        Published.eventually(
                () -> assertThat(Cli.run("alerts", sink, "--run orphan").out()).doesNotContain("NO_DATA"));
        SinkClient client = new SinkClient(http.base(), null, null);
        ObjectNode upload = JsonNodeFactory.instance
                .objectNode()
                .put("run", "orphan")
                .put("by", "Ada")
                .put("note", "New.");
        String header = "phi_low_deg,phi_high_deg,efficiency\n";
        assertThatThrownBy(() -> client.act("change", upload.put("acceptanceTable", header + "0,360,x\n")))
                .hasMessageStartingWith("the acceptance table");
        client.act("change", upload.put("acceptanceTable", header + "0,180,1\n180,360,0.9\n"));
    }

    @Test
    void aReferenceIsFoundByItsNameInAHistoryAtASinkAndInKafka() {
        String cluster = "--bootstrap-server " + pipeline.cluster();
        String usual = "--preset lhc --events 400 --multiplicity 200 --window 1s --json " + cluster;
        Cli.run("simulate", usual, "--run good").succeeded();
        http.awaitResults("good");
        for (String source : List.of("--reference-from " + folder, "--reference-from " + http.base(), "--no-unfold")) {
            JsonNode run = Cli.run("simulate", usual, "--seed 2 --flow-shift 2:1.8@0s --reference good", source)
                    .succeeded()
                    .json();
            assertThat(run.get("checks").findValuesAsText("verdict")).as(source).contains("ALERT");
        }
        Cli.run("simulate", "--reference none-such --reference-from", folder).failed(1, "no such file, and no run");
    }
}
