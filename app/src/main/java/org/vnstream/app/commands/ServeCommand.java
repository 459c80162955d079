package org.vnstream.app.commands;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.Groups;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        headerHeading = "Example: vnstream serve --follow incoming%n%n",
        header = "Run broker, processor and sink in one process, until stopped.",
        description =
                "With --bootstrap-server it uses that cluster and starts no broker. The options for the fit and the"
                        + " windows apply to the runs of --follow, and to those that come without a start.")
final class ServeCommand implements Action {
    @Option(
            names = "--follow",
            paramLabel = "DIR",
            order = Groups.FOLDER,
            description = "Also send the files that appear in this folder as a live run, as the command follow does.")
    private @Nullable Path folder;

    @Mixin
    private Service service;

    @Override
    public void run(Console console, StopSignal stop) {
        service.serve(folder, console, stop);
    }
}
