package org.vnstream.app.commands;

import java.net.URI;
import java.util.function.Function;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.OutletOptions;
import org.vnstream.app.options.StationOptions;
import org.vnstream.app.options.TopicOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.LiveTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "sink",
        headerHeading = "Example: vnstream sink --bootstrap-server 127.0.0.1:9092 --data-dir data%n%n",
        header = "Run the sink alone, until stopped: history, dashboard, API, metrics and alert delivery.",
        description = "The cluster is 127.0.0.1:9092 by default.")
final class SinkCommand implements Action {
    @Mixin
    private StationOptions data;

    @Mixin
    private ClusterOptions cluster;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private OutletOptions outlets;

    @Override
    public void run(Console console, StopSignal stop) {
        Function<Station, URI> startSink = outlets.starter(false, new LiveTable(console.out()));
        try (Station station = data.open()) {
            cluster.connectToRunning(station, topics, console::warn);

            console.print("Dashboard: " + startSink.apply(station));
            stop.await();
        }
    }
}
