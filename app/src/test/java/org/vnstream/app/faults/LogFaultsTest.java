package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.vnstream.app.broker.EmbeddedBroker;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.Topics;

/** What a healthy broker does to the events topic and its readers, by its own settings. */
class LogFaultsTest extends FaultTestBase {
    private Station processor(Cluster cluster) {
        Station station = new Station(folder.resolve("station"));
        station.connect(cluster, TopicLayout.DEFAULT.withPartitions(1));
        station.startProcessor(1, Defaults.settings());
        return station;
    }

    private static long events(Summary run) {
        return run.getEvents().getFitted() + run.getEvents().getRejected();
    }

    @Test
    @SuppressWarnings("try")
    @Tag("long")
    void nothingIsCountedAgainWhenTheGroupsOffsetsAreGone() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 1);
                Outsider outsider = new Outsider(pipeline.cluster());
                Admin admin = pipeline.cluster().admin()) {
            Published published = pipeline.published();
            Summary before;
            try (Station first = processor(pipeline.cluster())) {
                outsider.sendBare("bare", 20);
                pipeline.sendRun(RUN, Defaults.settings(), EVENTS.subList(0, 100));
                before = published.awaitState(RUN, RunState.COMPLETE);
            }
            // The broker does the same to a group whose offsets have expired.
            Published.eventually(() -> assertThat(admin.deleteConsumerGroups(List.of(Topics.PROCESSOR_GROUP))
                            .all())
                    .succeedsWithin(Published.PATIENCE));
            try (Station second = processor(pipeline.cluster())) {
                outsider.sendBare("bare", 1);
                // With one partition all before them has been read once these have, in both merge tasks.
                for (String later : List.of("a", "b", "c", "d")) {
                    pipeline.sendRun(later, Defaults.settings(), List.of());
                    published.awaitState(later, RunState.COMPLETE);
                }
                assertThat(published.awaitRun(RUN, run -> true)).isEqualTo(before);
                assertThat(events(published.awaitRun("bare", run -> true))).isEqualTo(21);
                assertThat(published.all(Topics.FITS, Fit.class)).hasSize(121);
            }
        }
    }

    @Test
    @Tag("long")
    @SuppressWarnings("try")
    void eventsThatAreDeletedUnreadFireAndARunThatLostItsStartKeepsItsSettingsOrSaysSo() {
        // With a login and a prefix, since the processor asks the broker through clients of its own.
        int port = Ports.free();
        String login = PlainLoginModule.class.getName() + " required username=\"shift\" password=\"test\"";
        Cluster cluster = new Cluster(
                Ports.LOOPBACK + ":" + port,
                Map.of(
                        "security.protocol",
                        "SASL_PLAINTEXT",
                        "sasl.mechanism",
                        "PLAIN",
                        "sasl.jaas.config",
                        login + ";"),
                "site.");
        Map<String, String> demandsLogin = Map.of(
                "listener.security.protocol.map", "CONTROLLER:PLAINTEXT,PLAINTEXT:SASL_PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "inter.broker.listener.name", "PLAINTEXT",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config", login + " user_shift=\"test\";");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), port, demandsLogin);
                Admin admin = cluster.admin();
                Outsider outsider = new Outsider(cluster);
                Published published = new Published(cluster)) {
            try (Station first = processor(cluster)) {
                outsider.sendBare("bare", 5);
                published.awaitRun("bare", run -> events(run) == 5);
            }
            RunSettings settings = Defaults.settings();
            settings.setHarmonics(List.of(3));
            try (RunSender sender = RunSender.open(cluster, 1, RUN, settings)) {
                outsider.send(new EventKey("outside", EventKey.START), new RunStart("outside", settings, false));
                outsider.sendBare("bare", 30);
                TopicPartition events = new TopicPartition(cluster.topic(Topics.EVENTS), 0);
                assertThat(admin.deleteRecords(Map.of(events, RecordsToDelete.beforeOffset(-1)))
                                .all())
                        .succeedsWithin(Published.PATIENCE);
                outsider.sendBare("outside", 5);
                EVENTS.subList(0, 100).forEach(sender::send);
                sender.end(null);
            }
            try (Station second = processor(cluster)) {
                assertThat(published.awaitState(RUN, RunState.COMPLETE).getSettings())
                        .isEqualTo(settings);
                assertThat(published
                                .awaitRun("outside", run -> events(run) == 5)
                                .getWarnings())
                        .anyMatch(warning -> warning.contains("fitted with the default settings"));
                published.awaitRun(
                        "bare",
                        run -> run.getWarnings().stream()
                                .anyMatch(warning -> warning.contains("before they were read")));
                Published.eventually(
                        () -> assertThat(published.alerts("bare")).anyMatch(alert -> "lost".equals(alert.getCheck())));
            }
        }
    }

    @Test
    @SuppressWarnings("try")
    void aBacklogOlderThanTheBrokerAllowsOfNewRecordsIsWorkedOff() throws ExecutionException, InterruptedException {
        Map<String, String> strict = Map.of("log.message.timestamp.before.max.ms", "3600000");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, strict)) {
            Cluster cluster = new Cluster(broker.address());
            TopicSetup.ensure(cluster, TopicLayout.DEFAULT.withPartitions(1));
            try (Admin admin = cluster.admin();
                    Producer<byte[], byte[]> producer = cluster.producer();
                    Published published = new Published(cluster)) {
                // Only so can a test make a day's backlog.
                ConfigEntry anyAge = new ConfigEntry(TopicConfig.MESSAGE_TIMESTAMP_BEFORE_MAX_MS_CONFIG, "999999999");
                admin.incrementalAlterConfigs(Map.of(
                                new ConfigResource(ConfigResource.Type.TOPIC, Topics.EVENTS),
                                List.of(new AlterConfigOp(anyAge, AlterConfigOp.OpType.SET))))
                        .all()
                        .get();
                long yesterdayMs = Instant.now().minus(Duration.ofDays(1)).toEpochMilli();
                for (Event event : EVENTS.subList(0, 20)) {
                    byte[] key = EventKey.of(RUN, event.getNumber()).bytes();
                    Published.eventually(() -> assertThat(producer.send(new ProducerRecord<>(
                                    Topics.EVENTS, 0, yesterdayMs, key, RecordCodec.encode(event))))
                            .succeedsWithin(Published.PATIENCE));
                }
                try (Station station = processor(cluster)) {
                    Summary run = published.awaitRun(RUN, summary -> events(summary) == 20);
                    assertThat(run.getActivity().getLastSent().toEpochMilli()).isEqualTo(yesterdayMs);
                }
            }
        }
    }

    @Test
    @Tag("long")
    void anotherProducersOpenTransactionFiresUntilItEnds() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 3).withProcessor();
                RunSender sender = pipeline.open(RUN, Defaults.settings());
                Producer<byte[], byte[]> other = new KafkaProducer<>(
                        Map.of(
                                ProducerConfig.BOOTSTRAP_SERVERS_CONFIG,
                                pipeline.cluster().bootstrapServers(),
                                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                                "other",
                                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                                600_000),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            Published published = pipeline.published();
            other.initTransactions();
            other.beginTransaction();
            assertThat(other.send(new ProducerRecord<>(Topics.EVENTS, 1, null, new byte[1])))
                    .succeedsWithin(Published.PATIENCE);
            Runnable sendOne = () -> {
                Event event = Defaults.copyOf(EVENTS.get((int) (sender.sent() % EVENTS.size())));
                event.setNumber(sender.sent());
                event.setTime(Instant.now());
                sender.send(event);
            };
            Published.eventually(() -> {
                sendOne.run();
                assertThat(published.alerts(RUN)).isNotEmpty();
            });
            assertThat(published.alerts(RUN).get(0).getReason()).contains("Partition 1", "open transaction");
            published.awaitRun(
                    RUN, run -> run.getChecks().stream().anyMatch(check -> check.getVerdict() == Verdict.ALERT));
            other.abortTransaction();
            Published.eventually(() -> {
                sendOne.run();
                assertThat(published.alerts(RUN))
                        .extracting(Alert::getCheck, Alert::getState)
                        .containsExactly(tuple("stalled", AlertState.FIRING), tuple("stalled", AlertState.RESOLVED));
            });
        }
    }
}
