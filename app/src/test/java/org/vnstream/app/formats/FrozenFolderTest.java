package org.vnstream.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.NoisyRoots;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.Packing;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/**
 * Today's {@code serve} on the broker's logs and the history that a version from 2 on left behind. They hold a finished run
 * with an entry in the logbook, and the first half of the same events as an open one.
 */
class FrozenFolderTest {
    private static final int EVENTS = 300;
    private static final String SERVE = "--data-dir data --kafka-port 0 --http-port 0";
    private static final List<String> ROUTES =
            List.of("/api/runs/finished", "/api/runs/finished/quality", "/api/logbook?run=finished");

    @ParameterizedTest
    @ValueSource(strings = {"v2", "v3"})
    void theHistoryIsUnchangedAndTheOpenRunEndsAsTheFinishedOneDid(
            String version, @TempDir Path folder, @TempDir Path scratch) throws IOException {
        Path site = Path.of("src/test/formats", version + "-site").toAbsolutePath();
        if (Boolean.getBoolean("vnstream.freeze") && !Files.exists(site)) {
            freeze(site, scratch);
        }
        try (FileSystem zip = FileSystems.newFileSystem(site.resolve("data-dir.zip"))) {
            UpgradeTest.copy(zip.getPath("/"), folder.resolve("data"));
        }

        try (Child serve = Child.vnstream(folder, "serve", SERVE)) {
            Cluster cluster = new Cluster(serve.awaitLine("Kafka: "));
            Http http = new Http(serve.awaitLine("Dashboard: "));
            List<String> served = Files.readAllLines(site.resolve("served.jsonl"));
            for (int i = 0; i < ROUTES.size(); i++) {
                UpgradeTest.assertKeeps(http.json(ROUTES.get(i)), Cli.parse(served.get(i)));
            }
            assertThat(served.get(2)).contains("Pulser.");

            // The first of these is stored as seen.
            send(cluster, "open", EVENTS / 2 - 1, EVENTS);
            UpgradeTest.sendToAll(cluster, "open/end", new RunEnd("open", EVENTS + 1L, null));
            http.awaitResults("open");

            JsonNode open = http.json("/api/runs/open");
            assertThat(open.path("rejections").toString()).contains(String.valueOf(EVENTS / 2 - 1));
            JsonNode finished = Cli.parse(served.get(0));
            NoisyRoots.reconcile(open, finished);
            for (String part : List.of("/events/fitted", "/harmonics", "/tests", "/correlations", "/results")) {
                Runs.assertSame(open.at(part), finished.requiredAt(part), part);
            }
        }
    }

    private static void freeze(Path site, Path scratch) throws IOException {
        Files.createDirectories(site);
        try (Child serve = Child.vnstream(scratch, "serve", SERVE, "--retention 36500d")) {
            Cluster cluster = new Cluster(serve.awaitLine("Kafka: "));
            Http http = new Http(serve.awaitLine("Dashboard: "));
            RunSettings settings = Runs.everything();
            settings.setRejectDuplicates(true);
            Freezer.define(settings);
            Map.of("finished", EVENTS, "open", EVENTS / 2).forEach((run, events) -> {
                UpgradeTest.sendToAll(cluster, run + "/start", new RunStart(run, settings, false));
                send(cluster, run, 0, events);
            });
            UpgradeTest.sendToAll(cluster, "finished/end", new RunEnd("finished", (long) EVENTS, null));
            http.awaitResults("finished");
            Published.eventually(
                    () -> assertThat(http.json("/api/runs/open").path("state").asText())
                            .isEqualTo("IDLE"));
            Cli.run(
                            "flag",
                            "--run finished --quality bad --from 1s --to 2s --by shift --sink",
                            http.base(),
                            "--note",
                            "Pulser.")
                    .succeeded();
            Files.write(
                    site.resolve("served.jsonl"),
                    ROUTES.stream().map(route -> http.json(route).toString()).toList());
            serve.stop();
        }
        try (FileSystem zip = FileSystems.newFileSystem(site.resolve("data-dir.zip"), Map.of("create", true))) {
            for (String part : List.of("broker", "sink")) {
                UpgradeTest.copy(scratch.resolve("data/" + part), zip.getPath("/" + part));
            }
        }
    }

    private static void send(Cluster cluster, String run, int from, int to) {
        try (Producer<byte[], byte[]> producer = cluster.producer()) {
            for (Event event : Runs.events(run, EVENTS, Instant.EPOCH).subList(from, to)) {
                producer.send(new ProducerRecord<>(
                        Topics.EVENTS,
                        EventKey.of(run, event.getNumber()).bytes(),
                        RecordCodec.encode(Packing.pack(event))));
            }
        }
    }
}
