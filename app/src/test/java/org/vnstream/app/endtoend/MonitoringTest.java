package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.app.rig.TestBroker;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Event;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.Topics;
import org.vnstream.sink.HttpOptions;

/** The sink, health and metrics on a real broker. */
class MonitoringTest {
    @TempDir
    private Path folder;

    private static Http startSink(Station station) {
        station.monitor();
        return new Http(station.startSink(
                new HttpOptions(Ports.LOOPBACK, 0, null, false), List.of(), List.of(), summary -> {}));
    }

    @Test
    void lagShowsABacklogAndThenTheSinkServesAndExportsWhatWasPublished() {
        try (Pipeline pipeline = new Pipeline(folder, 3)) {
            Http sink = startSink(pipeline.station());
            pipeline.sendRun("r", Runs.everything(), Runs.events("r", 1000, Instant.EPOCH));
            Published.eventually(() ->
                    assertThat(sink.metric("vnstream_processor_lag_records")).isGreaterThan(1000));

            pipeline.withProcessor();
            Runs.assertSameResults(sink.awaitResults("r"), pipeline.published().latest("r"));
            Published.eventually(() ->
                    assertThat(sink.metric("vnstream_processor_lag_records")).isLessThan(100));
            assertThat(sink.get("/health").statusCode()).isEqualTo(200);
            assertThat(sink.metric("vnstream_processor_fit_seconds_count")).isGreaterThanOrEqualTo(1000);
            assertThat(sink.get("/metrics").body())
                    .contains("jvm_memory_used_bytes", "kafka_consumer_", "kafka_stream_");

            Cli fromHistory =
                    Cli.run("export", "--run r --class all --data-dir", folder).succeeded();
            assertThat(fromHistory.out()).hasLineCount(1 + 10);
            assertThat(Cli.run("export", "--run r --class all --bootstrap-server", pipeline.cluster())
                            .out())
                    .isEqualTo(fromHistory.out());
            assertThat(Cli.run("export", "--run r --json --kind moving --class all --data-dir", folder)
                            .json())
                    .hasSize(10);
            Cli.run("export", "--run other --data-dir", folder).failed(1, "no run named \"other\"");
        }
    }

    @Test
    void healthFailsWhenTheBrokerIsGone() {
        try (Station station = new Station(folder)) {
            Http sink;
            try (TestBroker broker = TestBroker.start(folder.resolve("kafka"))) {
                station.connect(broker.cluster(), TopicLayout.DEFAULT.withPartitions(1));
                sink = startSink(station);
                assertThat(sink.get("/health").statusCode()).isEqualTo(200);
            }
            Published.eventually(() -> assertThat(sink.get("/health").body()).contains("cannot reach Kafka"));
            assertThat(sink.get("/health").statusCode()).isEqualTo(503);
        }
    }

    @Test
    void healthFailsWhenAStreamThreadIsDead() {
        try (Pipeline pipeline = new Pipeline(folder, 1);
                Admin admin = pipeline.cluster().admin()) {
            Http sink = startSink(pipeline.station());
            pipeline.withProcessor().station().awaitProcessor(new StopSignal());
            assertThat(sink.get("/health").statusCode()).isEqualTo(200);

            // From now on the broker refuses every fit, which no thread survives.
            ConfigResource fits = new ConfigResource(ConfigResource.Type.TOPIC, Topics.FITS);
            AlterConfigOp shrink =
                    new AlterConfigOp(new ConfigEntry("max.message.bytes", "100"), AlterConfigOp.OpType.SET);
            pipeline.cluster()
                    .await(
                            admin.incrementalAlterConfigs(Map.of(fits, List.of(shrink)))
                                    .all(),
                            "change the topic");
            Event event = Runs.events("r", 1, Instant.EPOCH).get(0);
            Published.eventually(() -> {
                pipeline.sendBare(0, event);
                HttpResponse<String> health = sink.get("/health");
                assertThat(health.statusCode()).isEqualTo(503);
                assertThat(health.body()).containsAnyOf("a stream thread died", "the processor has stopped");
            });
        }
    }
}
