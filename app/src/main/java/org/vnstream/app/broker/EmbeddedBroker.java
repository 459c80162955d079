package org.vnstream.app.broker;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.VnstreamException;

/** A KRaft broker and controller, by default a cluster of one that listens on loopback alone. */
public final class EmbeddedBroker implements AutoCloseable {
    /** Not a setting of Kafka's: the id that a new data folder is formatted with, which the nodes of a cluster share. */
    private static final String CLUSTER_ID = "cluster.id";

    private final KafkaRaftServer server;
    private final String address;
    private final List<Path> folders;

    private EmbeddedBroker(KafkaRaftServer server, String address, List<Path> folders) {
        this.folders = folders;
        this.server = server;
        this.address = address;
    }

    /**
     * Starts it, and returns when it takes connections. A folder that holds a broker's data is carried on with.
     *
     * @param port for clients; 0 is any free one
     * @param overrides Kafka's broker settings, which replace the defaults here
     */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
        if (port != 0 && !Ports.isFree(port)) {
            throw new VnstreamException("port " + port + " is taken: choose another with --kafka-port");
        }
        int clientPort = port == 0 ? Ports.free() : port;
        int controllerPort = Ports.free();
        while (controllerPort == clientPort) {
            controllerPort = Ports.free();
        }
        Map<String, String> settings = defaults(folder, clientPort, controllerPort);
        settings.putAll(overrides);
        if (overrides.containsKey("log.dir") && !overrides.containsKey("log.dirs")) {
            settings.remove("log.dirs");
        }
        String address = Ports.LOOPBACK + ":" + clientPort;
        try {
            KafkaConfig config = new KafkaConfig(settings, false);
            List<Path> folders = Stream.concat(config.logDirs().stream(), Stream.of(config.metadataLogDir()))
                    .distinct()
                    .map(Path::of)
                    .toList();
            boolean crashed = CrashRecovery.isNeeded(folders.get(0));
            format(folders, config, settings.get(CLUSTER_ID));
            BrokerExitMessage.prepare(folders);
            if (crashed && !overrides.containsKey("controller.quorum.voters")) {
                CrashRecovery.fenceFormerBroker(config);
            }
            KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
            server.startup();
            return new EmbeddedBroker(server, address, folders);
        } catch (Exception e) {
            throw new VnstreamException(
                    "cannot start the broker in " + settings.getOrDefault("log.dirs", settings.get("log.dir")) + ": "
                            + new Cluster(address).explain(e));
        }
    }

    /** Host and port for clients. */
    public String address() {
        return address;
    }

    /** Where it keeps its data. */
    public List<Path> folders() {
        return folders;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    /** Formats the folders that are new, for the cluster that the others belong to. */
    private static void format(List<Path> folders, KafkaConfig config, @Nullable String givenId) throws Exception {
        List<Path> formatted = folders.stream()
                .map(folder -> folder.resolve("meta.properties"))
                .filter(Files::exists)
                .toList();
        if (formatted.size() == folders.size()) {
            return;
        }
        String clusterId = formatted.isEmpty()
                ? givenId
                : Utils.loadProps(formatted.get(0).toString()).getProperty(CLUSTER_ID);
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(config.nodeId())
                .setClusterId(
                        Objects.requireNonNullElse(clusterId, Uuid.randomUuid().toString()))
                .setDirectories(folders.stream().map(Path::toString).toList())
                .setMetadataLogDirectory(config.metadataLogDir())
                .setIgnoreFormatted(true)
                .setControllerListenerName(config.controllerListenerNames().get(0))
                .run();
    }

    private static Map<String, String> defaults(Path folder, int clientPort, int controllerPort) {
        String controller = Ports.LOOPBACK + ":" + controllerPort;
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("log.dirs", folder.toString());
        settings.put("listeners", "PLAINTEXT://" + Ports.LOOPBACK + ":" + clientPort + ",CONTROLLER://" + controller);
        settings.put(
                "listener.security.protocol.map",
                "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL");
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("auto.create.topics.enable", "false");
        settings.put("message.max.bytes", Integer.toString(Limits.MAX_RECORD_BYTES));
        // One node holds one copy, and few partitions of Kafka's own topics make it start sooner.
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("offsets.topic.segment.bytes", Integer.toString(16 * 1024 * 1024));
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("transaction.state.log.num.partitions", "1");
        settings.put("transaction.state.log.segment.bytes", Integer.toString(16 * 1024 * 1024));
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "2000");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // Kafka's defaults are for a machine of its own.
        settings.put("num.network.threads", "2");
        settings.put("num.io.threads", "3");
        settings.put("background.threads", "2");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 * 1024 * 1024));
        settings.put("log.retention.check.interval.ms", "5000");
        settings.put("log.initial.task.delay.ms", "5000");
        settings.put("log.segment.delete.delay.ms", "5000");
        settings.put("socket.send.buffer.bytes", Integer.toString(1024 * 1024));
        settings.put("socket.receive.buffer.bytes", Integer.toString(1024 * 1024));
        // The broker waits for a heartbeat to join and to leave the cluster, so frequent ones shorten start and stop.
        settings.put("broker.heartbeat.interval.ms", "500");
        return settings;
    }
}
