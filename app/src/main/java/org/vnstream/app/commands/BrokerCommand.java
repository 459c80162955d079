package org.vnstream.app.commands;

import org.vnstream.app.options.BrokerOptions;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.StationOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "broker",
        headerHeading = "Example: vnstream broker --data-dir data%n%n",
        header = "Run a Kafka broker alone, until stopped.",
        description = "It listens on loopback unless --broker-config says otherwise. The other roles make the topics.")
final class BrokerCommand implements Action {
    @Mixin
    private StationOptions data;

    @Mixin
    private BrokerOptions broker;

    @Override
    public void run(Console console, StopSignal stop) {
        try (Station station = data.open()) {
            console.print("Kafka: " + broker.start(station, ClusterOptions.USUAL_PORT));
            stop.await();
        }
    }
}
