package org.vnstream.app.options;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.station.Station;
import picocli.CommandLine.Option;

/** How the broker of this process is started. */
public final class BrokerOptions {
    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            order = Groups.KAFKA,
            description =
                    "Port of the broker in this process; 0 is any free one. Default: 9092 for serve and broker, else 0.")
    private @Nullable Integer port;

    @Option(
            names = "--broker-config",
            paramLabel = "FILE",
            order = Groups.KAFKA,
            description = "A properties file of Kafka's broker settings, to listen beyond loopback for example.")
    private @Nullable Path config;

    /** Starts the broker, and returns its address. */
    public String start(Station station, int usualPort) {
        return station.startBroker(
                Values.port("--kafka-port", Objects.requireNonNullElse(port, usualPort)),
                SettingsFiles.properties(config));
    }
}
