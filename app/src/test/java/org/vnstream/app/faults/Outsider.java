package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

/** A producer that is not vnstream's: it claims no name, sends no marks, and waits for each record to be taken. */
final class Outsider implements AutoCloseable {
    private final String topic;
    private final Producer<byte[], byte[]> producer;

    Outsider(Cluster cluster) {
        Map<String, String> settings = new HashMap<>(cluster.settings());
        settings.put(ProducerConfig.LINGER_MS_CONFIG, "0");
        topic = cluster.topic(Topics.EVENTS);
        producer = new Cluster(cluster.bootstrapServers(), settings).producer();
    }

    void sendBare(String run, int count) {
        Runs.events(run, count, Instant.EPOCH).forEach(this::send);
    }

    void send(Event event) {
        send(EventKey.of(event.getRun(), event.getNumber()), event);
    }

    void send(EventKey key, SpecificRecord record) {
        assertThat(producer.send(new ProducerRecord<>(topic, key.bytes(), RecordCodec.encode(record))))
                .succeedsWithin(Published.PATIENCE);
    }

    @Override
    public void close() {
        producer.close();
    }
}
