package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.Topics;

/** A fresh broker with its topics, a processor on demand, and a view of what comes out. */
public final class Pipeline implements AutoCloseable {
    private final TestBroker broker;
    private final Station station;
    private final Published published;
    private final Producer<byte[], byte[]> producer;

    public Pipeline(Path folder, int partitions) {
        broker = TestBroker.start(folder.resolve("kafka"));
        station = new Station(folder);
        station.connect(broker.cluster(), TopicLayout.DEFAULT.withPartitions(partitions));
        published = new Published(broker.cluster());
        producer = broker.cluster().producer();
    }

    public Pipeline withProcessor(int threads, RunSettings defaults) {
        station.startProcessor(threads, defaults);
        return this;
    }

    public Pipeline withProcessor() {
        return withProcessor(1, Defaults.settings());
    }

    public Cluster cluster() {
        return broker.cluster();
    }

    public Station station() {
        return station;
    }

    public Published published() {
        return published;
    }

    public RunSender open(String run, RunSettings settings) {
        return RunSender.open(cluster(), station.topics().partitions(), run, settings);
    }

    public void sendRun(String run, RunSettings settings, List<Event> events) {
        try (RunSender sender = open(run, settings)) {
            events.forEach(sender::send);
            sender.end(null);
        }
    }

    /** Sends as an outside producer would, right or wrong. */
    public void sendRaw(int partition, String key, byte[] value) {
        byte[] keyBytes = key == null ? null : key.getBytes(StandardCharsets.UTF_8);
        assertThat(producer.send(new ProducerRecord<>(Topics.EVENTS, partition, keyBytes, value)))
                .succeedsWithin(Published.PATIENCE);
    }

    public void sendBare(int partition, Event event) {
        sendRaw(partition, event.getRun() + "/" + event.getNumber(), RecordCodec.encode(event));
    }

    public void sendToAll(String key, SpecificRecord record) {
        for (int partition = 0; partition < station.topics().partitions(); partition++) {
            sendRaw(partition, key, RecordCodec.encode(record));
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        published.close();
        station.close();
        broker.close();
    }
}
