package org.vnstream.app.rig;

import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import org.vnstream.app.broker.EmbeddedBroker;
import org.vnstream.schemas.Cluster;

/**
 * A fresh broker for the end-to-end tests: Kafka's own image where Docker runs, and else the embedded one.
 * {@code -Dvnstream.broker=embedded} asks for the latter anyway.
 */
public record TestBroker(Cluster cluster, Runnable stopper) implements AutoCloseable {
    private static final boolean IN_DOCKER = !"embedded".equals(System.getProperty("vnstream.broker"))
            && DockerClientFactory.instance().isDockerAvailable();

    public static TestBroker start(Path folder) {
        if (IN_DOCKER) {
            KafkaContainer container = new KafkaContainer("apache/kafka:" + kafkaVersion());
            container.start();
            return new TestBroker(new Cluster(container.getBootstrapServers()), container::stop);
        }
        EmbeddedBroker broker = EmbeddedBroker.start(folder, 0, Map.of());
        return new TestBroker(new Cluster(broker.address()), broker::close);
    }

    /** The version of the Kafka libraries, which the images are pinned to as well. */
    public static String kafkaVersion() {
        return System.getProperty("kafka.version");
    }

    @Override
    public void close() {
        stopper.run();
    }
}
