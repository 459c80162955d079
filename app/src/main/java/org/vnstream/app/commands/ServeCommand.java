package org.vnstream.app.commands;

import java.net.URI;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.DataOptions;
import org.vnstream.app.options.ReceiverOptions;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.ServerOptions;
import org.vnstream.app.options.ThreadOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Defaults;
import org.vnstream.sink.HttpOptions;
import org.vnstream.sink.report.LiveTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "serve",
        header = "Run broker, processor and sink in one process, until stopped.",
        description =
                "With --bootstrap-server it uses that cluster and starts no broker. The options for the fit and the"
                        + " windows apply only to runs that come without a start.")
final class ServeCommand implements Action {
    @Mixin
    private DataOptions data;

    @Mixin
    private RunOptions defaults;

    @Mixin
    private Connection connection;

    @Mixin
    private ThreadOptions threads;

    @Mixin
    private ServerOptions server;

    @Mixin
    private ReceiverOptions receivers;

    @Override
    public void run(Console console, StopSignal stop) {
        RunSettings settings = defaults.applyTo(Defaults.settings());
        HttpOptions http = server.at(ServerOptions.USUAL_PORT);
        try (Station station = new Station(data.folder())) {
            connection.connect(station, ClusterOptions.USUAL_PORT, null, console);
            station.monitor();
            URI dashboard = receivers.startSink(station, http, new LiveTable(console.out()));
            threads.startProcessor(station, settings);
            station.awaitProcessor(stop);
            console.print("Kafka: " + station.cluster());
            console.print("Dashboard: " + dashboard);
            console.say("Data is kept in " + data.folder() + ". Ctrl-C stops it.");
            stop.await();
        }
    }
}
