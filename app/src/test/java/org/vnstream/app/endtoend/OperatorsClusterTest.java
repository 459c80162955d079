package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.broker.EmbeddedBroker;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Settings;
import org.vnstream.app.rig.TestBroker;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.Topics;

/** A cluster that somebody else has set up. */
class OperatorsClusterTest {
    private static final String PASSWORD = "s3cret-horse";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    @TempDir
    private Path folder;

    @Test
    void topicsMadeBeforehandAreUsedAsTheyAreAndOneThatWouldLoseRecordsIsRefused() {
        try (TestBroker broker = TestBroker.start(folder);
                Admin admin = broker.cluster().admin()) {
            Cluster cluster = broker.cluster();
            cluster.await(
                    admin.createTopics(List.of(new NewTopic(Topics.EVENTS, 2, (short) 1)))
                            .all(),
                    "make the topic");
            setOnEvents(cluster, admin, "max.message.bytes", "1000000");
            TopicSetup setup = TopicSetup.ensure(cluster, new TopicLayout(5, null, Duration.ofHours(1), null));
            assertThat(setup.partitions()).isEqualTo(2);
            assertThat(setup.warnings())
                    .satisfiesExactly(
                            size -> assertThat(size).contains("max.message.bytes=1000000"),
                            retention -> assertThat(retention).contains("not 3600000 on events."));
            assertThat(Settings.of(cluster, Topics.FITS, "retention.ms")).isEqualTo("3600000");
            assertThat(Settings.of(cluster, Topics.EVENTS, "retention.ms")).isNotEqualTo("3600000");

            Cli.run("simulate", "--events 1 --multiplicity 200000 --kinematics --no-wait --bootstrap-server", cluster)
                    .failed(1, "Of 1 events sent, 0 were acknowledged");

            setOnEvents(cluster, admin, "cleanup.policy", "compact");
            assertThatThrownBy(() -> TopicSetup.ensure(cluster, TopicLayout.DEFAULT))
                    .hasMessageContaining("events is compacted");
        }
    }

    @Test
    void everyClientLogsInWithTheGivenSettingsAndNoSecretIsPrintedOrServed() throws IOException {
        int port = Ports.free();
        int controller = Ports.free();
        Map<String, String> demandsSasl = Map.of(
                "listeners",
                "SASL_PLAINTEXT://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + controller,
                "controller.quorum.voters",
                "1@127.0.0.1:" + controller,
                "inter.broker.listener.name",
                "SASL_PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.sasl_plaintext.plain.sasl.jaas.config",
                LOGIN + " username=\"shift\" password=\"" + PASSWORD + "\" user_shift=\"" + PASSWORD + "\";");
        Path right = clientSettings("right", "password=\"" + PASSWORD + "\";");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), port, demandsSasl);
                Child serve = Child.vnstream(
                        folder,
                        Map.of("VNSTREAM_LOG", "debug"),
                        List.of("-XX:TieredStopAtLevel=1"),
                        "serve",
                        "--http-port 0 --partitions 2 --bootstrap-server",
                        broker.address(),
                        "--kafka-config",
                        right)) {
            String connection = "--bootstrap-server " + broker.address() + " --kafka-config";
            Http sink = new Http(serve.awaitLine("Dashboard: "));
            Cli.run("simulate", "--run r --events 50", connection, right).succeeded();
            assertThat(Cli.run("record", "--run r --output", folder.resolve("r.avro"), connection, right)
                            .err())
                    .contains("50 events");
            assertThat(Cli.run("export", "--run r", connection, right)
                            .succeeded()
                            .out())
                    .hasLineCount(2);
            assertThat(sink.awaitResults("r")).isNotEmpty();

            Cli wrong = Cli.run("simulate", connection, clientSettings("wrong", "password=\"" + PASSWORD + "x\";"))
                    .failed(1, "Authentication failed");
            Cli malformed = Cli.run(
                            "simulate", connection, clientSettings("malformed", "password=a " + PASSWORD + " b;"))
                    .failed(1, "sasl.jaas.config");
            List<String> texts = new ArrayList<>(List.of(wrong.err(), malformed.err(), serve.output()));
            Stream.of("/health", "/metrics", "/api/runs", "/api/runs/r")
                    .forEach(route -> texts.add(sink.get(route).body()));
            assertThat(texts.stream().flatMap(String::lines).filter(line -> line.contains(PASSWORD)))
                    .isEmpty();
        }
    }

    private Path clientSettings(String name, String password) throws IOException {
        return Files.writeString(
                folder.resolve(name + ".properties"),
                "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=" + LOGIN
                        + " username=\"shift\" " + password);
    }

    private static void setOnEvents(Cluster cluster, Admin admin, String name, String value) {
        ConfigResource events = new ConfigResource(ConfigResource.Type.TOPIC, Topics.EVENTS);
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
        Published.eventually(() -> {
            assertThat(admin.incrementalAlterConfigs(Map.of(events, List.of(change)))
                            .all())
                    .succeedsWithin(Published.PATIENCE);
            assertThat(Settings.of(cluster, Topics.EVENTS, name)).isEqualTo(value);
        });
    }
}
