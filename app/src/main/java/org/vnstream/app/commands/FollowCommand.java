package org.vnstream.app.commands;

import java.nio.file.Path;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "follow",
        headerHeading = "Example: vnstream follow incoming --run r1%n%n",
        header = "Send the files that appear in a folder as a live run, until stopped.",
        description =
                "Each event is sent once, also through a kill: a restart with the same --data-dir goes on where it stopped. A"
                        + " file whose name ends in .end ends the run. The cluster is 127.0.0.1:9092 by default.")
final class FollowCommand implements Action {
    @Parameters(paramLabel = "DIR", description = "The folder. Its subfolders are followed too.")
    private Path folder;

    @Option(
            names = "--serve",
            order = 5,
            description = "Also run the other roles and show the dashboard, as serve --follow does.")
    private boolean serve;

    @Mixin
    private Service service;

    @Override
    public void run(Console console, StopSignal stop) {
        if (serve) {
            service.serve(folder, console, stop);
        } else {
            service.follow(folder, console, stop);
        }
    }
}
