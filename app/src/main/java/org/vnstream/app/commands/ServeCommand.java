package org.vnstream.app.commands;

import java.net.URI;
import java.util.function.Function;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.SiteOptions;
import org.vnstream.app.options.StationOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Defaults;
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
    private StationOptions data;

    @Mixin
    private RunOptions defaults;

    @Mixin
    private SiteOptions site;

    @Override
    public void run(Console console, StopSignal stop) {
        RunSettings settings = defaults.applyTo(Defaults.settings(), console::warn);
        Function<Station, URI> startSink = site.sink().starter(false, new LiveTable(console.out()));
        try (Station station = data.open()) {
            site.connect(station, console::warn);
            URI dashboard = startSink.apply(station);
            site.threads().startProcessor(station, settings);
            station.awaitProcessor(stop);
            console.print("Kafka: " + station.cluster());
            console.print("Dashboard: " + dashboard);
            console.say("Data is kept in " + data.folder() + ". Ctrl-C stops it.");
            // If the processor gives up, the broker goes on taking events and the dashboard shows the fault.
            stop.await();
            station.requireProcessorAlive();
        }
    }
}
