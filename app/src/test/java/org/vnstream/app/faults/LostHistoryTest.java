package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.Topics;

/** Kafka forgets what the sink has already stored, and the sink must still follow it. */
@Tag("long")
class LostHistoryTest extends FaultTestBase {
    private Child startSink(Cluster cluster) {
        return start("sink", "--http-port 0 --data-dir sink --bootstrap-server", cluster);
    }

    private static void awaitEvents(Http sink, String run, int count) {
        Published.eventually(() -> {
            var events = sink.json("/api/runs/" + run).path("events");
            assertThat(events.path("fitted").asInt() + events.path("rejected").asInt())
                    .isEqualTo(count);
        });
    }

    private static void sendOne(Cluster cluster, String item, SpecificRecord record) {
        try (Outsider outsider = new Outsider(cluster)) {
            outsider.send(new EventKey(RUN, item), record);
        }
    }

    /** Sends the events in steps, each of which makes a revision. */
    private static void send(Cluster cluster, int from, int to, int step) {
        try (Outsider producer = new Outsider(cluster);
                Published published = new Published(cluster)) {
            for (int next = from; next < to; next += step) {
                int reached = next + step;
                EVENTS.subList(next, reached).forEach(producer::send);
                published.awaitRun(
                        RUN,
                        run -> run.getEvents().getFitted() + run.getEvents().getRejected() == reached);
            }
        }
    }

    @ParameterizedTest(name = "the sink stays up: {0}")
    @ValueSource(booleans = {true, false})
    void theSinkFollowsABrokerThatHasLostItsTail(boolean sinkStaysUp) throws IOException {
        int port = Ports.free();
        Cluster cluster = new Cluster(Ports.LOOPBACK + ":" + port);
        Child broker = start("broker", "--data-dir kafka --kafka-port", port);
        broker.awaitLine("Kafka: ");
        TopicSetup.ensure(cluster, TopicLayout.DEFAULT.withPartitions(1));
        Child sink = startSink(cluster);
        Child processor = startProcessor(cluster, "state");
        sendOne(cluster, EventKey.START, new RunStart(RUN, Runs.everything(), false));
        send(cluster, 0, 500, 500);
        signal(broker, "STOP");
        Map<Path, Long> onDisk = logSizes();
        signal(broker, "CONT");
        send(cluster, 500, 600, 10);
        awaitEvents(new Http(sink.awaitLine("Dashboard: ")), RUN, 600);

        // A power cut takes all that the operating system had not written.
        processor.kill();
        broker.kill();
        if (!sinkStaysUp) {
            sink.kill();
        }
        for (Path log : logSizes().keySet()) {
            try (FileChannel file = FileChannel.open(log, StandardOpenOption.WRITE)) {
                file.truncate(onDisk.getOrDefault(log, 0L));
            }
        }
        Child newBroker = start("broker", "--data-dir kafka --kafka-port", port);
        newBroker.awaitLine("Kafka: ");
        Child newProcessor = startProcessor(cluster, "state");
        assertThatCode(() -> send(cluster, 500, EVENTS.size(), EVENTS.size() - 500))
                .as(() -> newBroker.output() + newProcessor.output())
                .doesNotThrowAnyException();
        sendOne(cluster, EventKey.END, new RunEnd(RUN, (long) EVENTS.size(), null));
        try (Published published = new Published(cluster)) {
            published.awaitState(RUN, RunState.COMPLETE);
        }
        Child reading = sinkStaysUp ? sink : startSink(cluster);
        Runs.assertSameResults(new Http(reading.awaitLine("Dashboard: ")).awaitResults(RUN), calmResults());
    }

    @Test
    void aRunThatGoesOnAfterTheEventsTopicIsMadeAnewIsShownAndItsFormerPartIsKept()
            throws ExecutionException, InterruptedException {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 1);
                Admin admin = pipeline.cluster().admin()) {
            Cluster cluster = pipeline.cluster();
            Http sink = new Http(startSink(cluster).awaitLine("Dashboard: "));
            Child processor = startProcessor(cluster, "state");
            send(cluster, 0, 200, 20);
            awaitEvents(sink, RUN, 200);
            // A busy run's windows are published after its totals.
            Published.eventually(
                    () -> assertThat(eventsOfFirstWindow(sink, RUN)).isEqualTo(200));
            processor.stop();
            admin.deleteConsumerGroups(List.of(Topics.PROCESSOR_GROUP)).all().get();
            List<String> gone = admin.listTopics().names().get().stream()
                    .filter(topic -> topic.equals(Topics.EVENTS) || topic.startsWith(Topics.PROCESSOR_GROUP))
                    .toList();
            admin.deleteTopics(gone).all().get();
            Published.eventually(
                    () -> assertThat(admin.listTopics().names().get()).doesNotContainAnyElementsOf(gone));
            TopicSetup.ensure(cluster, TopicLayout.DEFAULT.withPartitions(2));
            startProcessor(cluster, "state");
            send(cluster, 0, 30, 30);

            awaitEvents(sink, RUN, 30);
            awaitEvents(sink, RUN + "~1", 200);
            assertThat(eventsOfFirstWindow(sink, RUN + "~1")).isEqualTo(200);
        }
    }

    private static int eventsOfFirstWindow(Http sink, String run) {
        var events = sink.json("/api/runs/" + run + "/windows").at("/0/events");
        return events.path("fitted").asInt() + events.path("rejected").asInt();
    }

    /** The segments of every topic but the controller's, which Kafka flushes. */
    private Map<Path, Long> logSizes() throws IOException {
        Map<Path, Long> sizes = new HashMap<>();
        try (Stream<Path> files = Files.walk(folder.resolve("kafka"))) {
            files.filter(file ->
                            file.toString().endsWith(".log") && !file.toString().contains("__cluster_metadata"))
                    .forEach(file -> sizes.put(file, file.toFile().length()));
        }
        return sizes;
    }
}
