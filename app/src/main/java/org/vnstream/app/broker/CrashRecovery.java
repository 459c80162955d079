package org.vnstream.app.broker;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;

/**
 * Has the controller fence a broker that was killed, before that broker starts again. Otherwise it starts as the leader
 * that it was, takes up a commit that was under way, and is fenced in the middle of it. Kafka 4.4.0 then takes the
 * leaderless partitions for deleted and skips their markers (KAFKA-20734), and the transaction stays open for good.
 */
final class CrashRecovery {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private CrashRecovery() {}

    /** Whether the folder holds a broker's data, and lacks the file that a clean stop leaves. */
    static boolean isNeeded(Path logDir) {
        return Files.exists(logDir.resolve("meta.properties")) && !Files.exists(logDir.resolve(".kafka_cleanshutdown"));
    }

    /** Runs the controller of a cluster of one alone, until the broker's session has expired. */
    static void fenceFormerBroker(KafkaConfig whole) throws JMException {
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        Map<String, String> settings = Map.of(
                "process.roles",
                "controller",
                "node.id",
                Integer.toString(whole.nodeId()),
                "log.dirs",
                whole.metadataLogDir(),
                "listeners",
                "CONTROLLER://" + controller,
                "controller.listener.names",
                "CONTROLLER",
                "controller.quorum.voters",
                whole.nodeId() + "@" + controller,
                "broker.session.timeout.ms",
                "500",
                "broker.heartbeat.interval.ms",
                "100");
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
        try {
            // A broker that was killed before it had registered is never counted.
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (fencedBrokers() == 0 && System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        } finally {
            server.shutdown();
            server.awaitShutdown();
        }
    }

    private static int fencedBrokers() throws JMException {
        try {
            ObjectName gauge = new ObjectName("kafka.controller:type=KafkaController,name=FencedBrokerCount");
            return ((Number) ManagementFactory.getPlatformMBeanServer().getAttribute(gauge, "Value")).intValue();
        } catch (InstanceNotFoundException notYet) {
            return 0;
        }
    }
}
