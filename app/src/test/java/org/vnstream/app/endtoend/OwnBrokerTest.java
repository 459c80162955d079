package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Programs;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Settings;
import org.vnstream.app.station.Station;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.sink.HttpOptions;

/** The built-in broker, and the disk under it. */
class OwnBrokerTest {
    private static final List<String> JVM = List.of("-Xmx512m", "-XX:TieredStopAtLevel=1");

    @TempDir
    private Path folder;

    @Test
    void aRestartAppliesANewRetentionKeepsWhatIsNotGivenAndFindsItsDataInLogDirs() {
        Path elsewhere = folder.resolve("elsewhere");
        Map<String, String> settings = Map.of("log.dirs", elsewhere.toString());
        try (Station station = new Station(folder)) {
            station.connect(
                    new Cluster(station.startBroker(0, settings)), new TopicLayout(1, null, Duration.ofHours(5), null));
        }
        try (Station station = new Station(folder, Long.MAX_VALUE)) {
            Cluster cluster = new Cluster(station.startBroker(0, settings));
            assertThat(station.connect(cluster, new TopicLayout(1, null, null, 1_000_000L))
                            .warnings())
                    .isEmpty();

            Published.eventually(() -> assertThat(Settings.of(cluster, "events", "retention.bytes"))
                    .isEqualTo("1000000"));
            assertThat(Settings.of(cluster, "events", "retention.ms")).isEqualTo("18000000");
            assertThat(Settings.of(cluster, "runs", "retention.bytes")).isEqualTo("-1");

            station.monitor();
            Http status = new Http(station.startStatusServer(new HttpOptions(Ports.LOOPBACK, 0, null, false)));
            assertThat(status.get("/health").body()).contains("DOWN", elsewhere + " is nearly full");
            assertThat(status.metric("vnstream_disk_free_bytes")).isPositive();
        }
        assertThat(elsewhere.resolve("events-0")).isDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"transaction.state.log.replication.factor=3", "offsets.topic.replication.factor=3"})
    @Tag("long")
    void aProcessorThatCanNeverStartFailsHealthAndNamesTheSetting(String setting) throws IOException {
        Path config = Files.writeString(folder.resolve("broker.properties"), setting);
        int port = Ports.free();
        try (Child serve = Child.vnstream(
                folder, "serve", "--replication 1 --kafka-port 0 --http-port", port, "--broker-config", config)) {
            Published.eventually(() -> assertThat(serve.output()).contains("cannot start work"));
            assertThat(new Http("http://127.0.0.1:" + port).get("/health").body())
                    .contains("DOWN", setting);
        }
    }

    @Test
    @Tag("long")
    void aFillingDiskFailsHealthAndAFullOneIsNamed() throws IOException {
        String data = Files.createDirectory(folder.resolve("data")).toString();
        // A small disk that only this process sees.
        List<String> command = new ArrayList<>(
                List.of("unshare", "-rm", "sh", "-c", "mount -t tmpfs -o size=300m tmpfs \"$0\" && exec \"$@\"", data));
        List<String> trial = new ArrayList<>(command);
        trial.add("true");
        assumeTrue(Programs.succeeds(trial.toArray(String[]::new)), "a tmpfs cannot be mounted here");
        command.addAll(
                Child.command(folder, JVM, "serve", "--kafka-port 0 --http-port 0 --partitions 1 --data-dir", data));

        try (Child serve = new Child(folder, Map.of(), command)) {
            Http sink = new Http(serve.awaitLine("Dashboard: "));
            String send =
                    "--no-wait --multiplicity 1000 --bootstrap-server " + serve.awaitLine("Kafka: ") + " --events";
            // The process takes room for its stores after it has started, and has done so once a run has gone through.
            Cli.run("simulate", send.replace("--no-wait ", ""), 10).succeeded();
            assertThat(sink.get("/health").statusCode()).isEqualTo(200);
            Path disk = Path.of("/proc/" + serve.pid() + "/root" + data);
            Files.write(disk.resolve("ballast"), new byte[(int) disk.toFile().getUsableSpace() - 20_000_000]);

            Published.eventually(() -> assertThat(sink.get("/health").body()).contains("DOWN", "is nearly full"));
            assertThat(sink.metric("vnstream_disk_free_bytes")).isBetween(1.0, 30e6);
            Cli.run("simulate", send, 100).succeeded();

            try (Child producer = Child.vnstream(folder, "simulate", send, 20_000)) {
                assertThat(serve.awaitExit()).as(producer::output).isEqualTo(1);
            }
            assertThat(serve.output()).contains("No space left on device", "broker is full. Make room");
        }
    }

    @Test
    @Tag("long")
    void serveStartsOnACorruptHistoryAndAlertsAReceiverWithAnUnderscoreInItsName() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("data/sink")).resolve("history.db"), "rubbish ".repeat(999));
        List<String> received = new CopyOnWriteArrayList<>();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", exchange -> {
            received.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        receiver.start();
        List<String> jvm = new ArrayList<>(JVM);
        jvm.add("-Djdk.net.hosts.file="
                + Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost shift_pager\n"));
        String url = "http://shift_pager:" + receiver.getAddress().getPort() + "/";

        try (Child serve = Child.vnstream(
                folder,
                Map.of(),
                jvm,
                "serve",
                "--kafka-port 0 --http-port 0 --partitions 1 --data-dir data --webhook",
                url)) {
            String kafka = serve.awaitLine("Kafka: ");
            assertThat(serve.output()).contains("is damaged", "has been moved to");
            Cli.run("simulate", "--events 3000 --window 1s --min-multiplicity 2000 --no-wait --bootstrap-server", kafka)
                    .succeeded();
            Published.eventually(() -> assertThat(received).anyMatch(alert -> alert.contains("FIT_QUALITY")));
        } finally {
            receiver.stop(0);
        }
    }
}
