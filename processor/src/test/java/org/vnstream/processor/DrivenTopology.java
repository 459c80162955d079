package org.vnstream.processor;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/** A topology on Kafka's test driver, with a wall clock that moves only when told, and all that it has published. */
public final class DrivenTopology implements AutoCloseable {
    public static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    private final TopologyTestDriver driver;
    private final Map<String, List<SpecificRecord>> published = new HashMap<>();
    private Instant now = NOW;

    public DrivenTopology(Topology topology, Path stateDir) {
        Properties config = new Properties();
        config.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        driver = new TopologyTestDriver(topology, config, NOW);
    }

    public void send(String topic, byte[] key, byte[] value, Instant stamp) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(key, value, stamp);
    }

    public void send(String topic, String key, SpecificRecord value) {
        send(topic, key == null ? null : key.getBytes(StandardCharsets.UTF_8), RecordCodec.encode(value), now);
    }

    /** Lets time pass in the steps that the timers take. */
    public void pass(Duration time) {
        for (long ms = 0; ms < time.toMillis(); ms += 250) {
            jump(Duration.ofMillis(250));
        }
    }

    /** Lets time pass with no timer firing in between, as in an outage. */
    public void jump(Duration time) {
        now = now.plus(time);
        driver.advanceWallClockTime(time);
    }

    public void settle() {
        pass(Duration.ofMillis(750));
    }

    public Instant now() {
        return now;
    }

    public <T> List<T> all(String topic, Class<T> type) {
        List<SpecificRecord> records = published.computeIfAbsent(topic, name -> new ArrayList<>());
        driver.createOutputTopic(
                        topic,
                        new StringDeserializer(),
                        RecordCodec.serde(SpecificRecord.class).deserializer())
                .readValuesToList()
                .forEach(records::add);
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** The latest revision of each summary of that kind, by its end. */
    public List<Summary> latest(String run, String className, SummaryKind kind) {
        Map<Instant, Summary> byEnd = new TreeMap<>();
        for (Summary summary : all(Topics.SUMMARIES, Summary.class)) {
            if (summary.getRun().equals(run) && summary.getClass$().equals(className) && summary.getKind() == kind) {
                byEnd.put(kind == SummaryKind.RUN ? Instant.EPOCH : summary.getEnd(), summary);
            }
        }
        return List.copyOf(byEnd.values());
    }

    public List<Summary> windows(String run) {
        return latest(run, "all", SummaryKind.TUMBLING);
    }

    public Summary run(String run) {
        return latest(run, "all", SummaryKind.RUN).get(0);
    }

    public KeyValueStore<Bytes, byte[]> store(String name) {
        return driver.getKeyValueStore(name);
    }

    public int storedEntries(String store) {
        int count = 0;
        try (KeyValueIterator<Object, Object> entries =
                driver.getKeyValueStore(store).all()) {
            for (; entries.hasNext(); entries.next()) {
                count++;
            }
        }
        return count;
    }

    @Override
    public void close() {
        driver.close();
    }
}
