package org.vnstream.app.commands;

import java.net.URI;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.vnstream.app.options.SiteOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Defaults;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code replay} and {@code simulate} share: sending a run, and printing its summary. */
final class RunThroughKafka {
    @Mixin
    private RunOutput output;

    @Option(names = "--serve", order = 5, description = "Show the dashboard, and keep it up afterwards until stopped.")
    private boolean serve;

    @Option(
            names = "--no-wait",
            order = 5,
            description = "With --bootstrap-server: send the run, and do not wait for its summary.")
    private boolean noWait;

    @Mixin
    private SiteOptions site;

    /** Sends the events, prints the summary, and fails if the run is not complete. */
    void run(
            EventSource events,
            String run,
            RunSettings settings,
            double speed,
            Supplier<List<String>> notes,
            Console console,
            StopSignal stop) {
        if (noWait && !site.namesCluster()) {
            throw new UsageException("--no-wait needs --bootstrap-server: a temporary broker would keep nothing");
        }
        if (noWait) {
            requireNoResultsAsked("--no-wait");
        }
        output.prepare();
        if (!serve) {
            site.sink().requireNoReceivers();
        }
        Function<Station, URI> startSink = serve ? site.sink().starter(true, summary -> {}) : null;

        try (Station station = new Station(null)) {
            site.connectBriefly(station, console::warn);
            if (startSink != null) {
                console.say("Dashboard: " + startSink.apply(station));
            }
            if (station.hasBroker()) {
                site.threads().startProcessor(station, Defaults.settings());
            }
            RunDelivery delivery = new RunDelivery(station, run, settings, speed, false);
            RunDelivery.Outcome outcome;
            try (Progress progress = new Progress(console, "Sending")) {
                outcome = noWait ? delivery.send(events, stop, progress) : delivery.sendAndWait(events, stop, progress);
            }
            output.print(outcome, run, notes.get(), console);
            if (serve && !stop.isStopped()) {
                console.say("The dashboard stays up. Ctrl-C stops it.");
                stop.await();
            }
            output.requireSuccess(outcome);
        }
    }

    void requireNoResultsAsked(String option) {
        output.requireNoResultsAsked(option);
    }
}
