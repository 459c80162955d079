package org.vnstream.app.broker;

import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.utils.internals.Exit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the cause when the broker ends the whole process, as on a full disk. Kafka tells only its own log, which is off. */
final class BrokerExitMessage {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerExitMessage.class);

    /** Less than this is taken for full: the write that failed may have been larger than what is left. */
    private static final long FULL_BYTES = 16L * 1024 * 1024;

    private BrokerExitMessage() {}

    static void prepare(List<Path> folders) {
        Exit.Procedure halt = (status, message) -> {
            LOG.error("Kafka's broker has stopped the process: {}", cause(folders));
            Runtime.getRuntime().halt(status);
        };
        Exit.setHaltProcedure(halt);
        Exit.setExitProcedure(halt);
    }

    private static String cause(List<Path> folders) {
        return folders.stream()
                .filter(folder -> folder.toFile().exists() && folder.toFile().getUsableSpace() < FULL_BYTES)
                .findFirst()
                .map(folder -> "the disk of " + folder
                        + " is full. Make room, and start it again with a lower --retention or --retention-bytes")
                .orElse("it cannot go on with its data in " + folders + ". VNSTREAM_LOG=error shows Kafka's own log");
    }
}
