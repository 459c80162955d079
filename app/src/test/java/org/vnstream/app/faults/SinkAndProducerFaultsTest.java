package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Topics;

class SinkAndProducerFaultsTest extends FaultTestBase {
    @Test
    @Tag("long")
    void aSinkThatIsKilledHasTheWholeRunAfterItsRestart() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 3).withProcessor()) {
            Supplier<Child> startSink =
                    () -> start("sink", "--http-port 0 --data-dir sink --bootstrap-server", pipeline.cluster());
            Child first = startSink.get();
            Http before = new Http(first.awaitLine("Dashboard: "));
            sendThrough(pipeline.cluster(), pipeline.published(), () -> {
                Published.eventually(() ->
                        assertThat(before.get("/api/runs/" + RUN).statusCode()).isEqualTo(200));
                first.kill();
            });
            Runs.assertSameResults(new Http(startSink.get().awaitLine("Dashboard: ")).awaitResults(RUN), calmResults());
        }
    }

    @Test
    @Tag("long")
    void theRunOfAProducerThatIsKilledIsIncompleteWithWhatArrived() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 3).withProcessor()) {
            Child producer = start(
                    "simulate",
                    "--run r --speed 1x --duration 10m --multiplicity 100 --idle-after 4s --bootstrap-server",
                    pipeline.cluster());
            pipeline.published().awaitRun(RUN, run -> run.getEvents().getFitted() > 100);
            producer.kill();
            Summary run = pipeline.published().awaitState(RUN, RunState.INCOMPLETE);
            long arrived = pipeline.published().all(Topics.EVENTS, SpecificRecord.class).stream()
                    .filter(Event.class::isInstance)
                    .count();
            assertThat(run.getEvents()).isEqualTo(new EventCounts(null, arrived, 0L, null));
            assertThat(pipeline.published().windows(RUN)).allMatch(Summary::getClosed);

            Path recording = folder.resolve("r.avro");
            Cli.run("record", "--run r --output", recording, "--bootstrap-server", pipeline.cluster())
                    .failed(1, "Wrote " + arrived + " events", "incomplete");
        }
    }

    @Test
    @Tag("long")
    void aProducerThatCannotDeliverExitsWith1AndSaysHowManyEventsWereAcknowledged() throws IOException {
        Path impatient = Files.writeString(
                folder.resolve("kafka.properties"),
                "delivery.timeout.ms=5000\nrequest.timeout.ms=4000\nmax.block.ms=10000\n");
        Child producer;
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 3)) {
            producer = start(
                    "simulate",
                    "--speed 1x --duration 10m --multiplicity 100 --kafka-config",
                    impatient,
                    "--bootstrap-server",
                    pipeline.cluster());
            Published.eventually(() -> assertThat(pipeline.published()
                            .all(Topics.EVENTS, SpecificRecord.class)
                            .size())
                    .isGreaterThan(100));
        }
        assertThat(producer.awaitExit()).isEqualTo(1);
        Matcher counts = Pattern.compile("cannot deliver .* Of (\\d+) events sent, (\\d+) were acknowledged")
                .matcher(producer.output());
        assertThat(counts.find()).as(producer::output).isTrue();
        assertThat(Long.parseLong(counts.group(2))).isPositive().isLessThan(Long.parseLong(counts.group(1)));
    }
}
