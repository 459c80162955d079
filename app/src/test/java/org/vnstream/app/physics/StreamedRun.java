package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.processor.FlowTopology;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/** One run through the whole topology, on Kafka's test driver, at 100 events a second of collision time. */
final class StreamedRun {
    private StreamedRun() {}

    static Summary summary(Stream<Event> events, RunSettings settings, Path state) {
        Properties config = new Properties();
        config.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        try (TopologyTestDriver driver =
                new TopologyTestDriver(FlowTopology.build(1, Defaults.settings(), new SimpleMeterRegistry()), config)) {
            TestInputTopic<String, byte[]> input =
                    driver.createInputTopic(Topics.EVENTS, new StringSerializer(), new ByteArraySerializer());
            input.pipeInput("r/start", RecordCodec.encode(new RunStart("r", settings, false)));
            AtomicLong sent = new AtomicLong();
            events.forEachOrdered(event -> {
                event.setRun("r");
                event.setTime(Instant.ofEpochMilli(10 * sent.getAndIncrement()));
                input.pipeInput("r/" + event.getNumber(), RecordCodec.encode(event));
            });
            input.pipeInput("r/end", RecordCodec.encode(new RunEnd("r", sent.get(), null)));
            for (int tick = 0; tick < 8; tick++) {
                driver.advanceWallClockTime(Duration.ofMillis(250));
            }
            Summary last = driver
                    .createOutputTopic(
                            Topics.SUMMARIES,
                            new StringDeserializer(),
                            RecordCodec.serde(Summary.class).deserializer())
                    .readValuesToList()
                    .stream()
                    .filter(summary -> summary.getKind() == SummaryKind.RUN)
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
            assertThat(last.getState()).isEqualTo(RunState.COMPLETE);
            assertThat(last.getEvents().getFitted()).isEqualTo(sent.get());
            return last;
        }
    }
}
