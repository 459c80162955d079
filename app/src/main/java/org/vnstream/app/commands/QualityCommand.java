package org.vnstream.app.commands;

import org.vnstream.app.options.ListOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.SinkClient;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.ShiftText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "quality",
        headerHeading = "Example: vnstream quality --run r1 --good --csv%n%n",
        header = "List a run's stretches as good, bad or not judged.",
        description = "With --json or --csv it prints what --good-ranges reads.")
final class QualityCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(names = "--good", order = 2, description = "Only the good ones.")
    private boolean good;

    @Mixin
    private ListOptions list;

    @Override
    public void run(Console console, StopSignal stop) {
        list.print(
                console,
                ShiftText::quality,
                SinkClient.routeOf(run) + "/quality",
                "quality",
                good ? Quality.GOOD : null);
    }
}
