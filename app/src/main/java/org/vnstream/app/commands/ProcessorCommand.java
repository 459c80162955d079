package org.vnstream.app.commands;

import java.net.URI;
import java.time.Duration;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.ServerOptions;
import org.vnstream.app.options.StationOptions;
import org.vnstream.app.options.ThreadOptions;
import org.vnstream.app.options.TopicOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Defaults;
import org.vnstream.sink.HttpOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "processor",
        headerHeading = "Example: vnstream processor --bootstrap-server 127.0.0.1:9092%n%n",
        header = "Run a processor alone, until stopped. Several share the work.",
        description =
                "The cluster is 127.0.0.1:9092 by default. HTTP serves /health and /metrics. The options for the fit and"
                        + " the windows apply only to runs that come without a start: give every processor the same.")
final class ProcessorCommand implements Action {
    private static final int USUAL_HTTP_PORT = 8081;

    @Mixin
    private StationOptions data;

    @Mixin
    private RunOptions defaults;

    @Mixin
    private ClusterOptions cluster;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private ThreadOptions threads;

    @Mixin
    private ServerOptions server;

    @Override
    public void run(Console console, StopSignal stop) {
        RunSettings settings = defaults.applyTo(Defaults.settings(), console::warn);
        HttpOptions http = server.preferably(USUAL_HTTP_PORT);
        try (Station station = data.open()) {
            cluster.connectToRunning(station, topics, console::warn);
            station.monitor();
            URI status = station.startStatusServer(http);
            threads.startProcessor(station, settings);
            station.awaitProcessor(stop);
            console.print("Processor: " + status.resolve("health"));
            while (!stop.await(Duration.ofSeconds(1))) {
                station.requireProcessorAlive();
            }
        }
    }
}
