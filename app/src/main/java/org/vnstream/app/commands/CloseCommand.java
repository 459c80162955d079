package org.vnstream.app.commands;

import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "close",
        headerHeading = "Example: vnstream close --run r1 --note 'The DAQ crashed'%n%n",
        header = "Close an idle run whose producer is gone.",
        description = "It becomes incomplete, and takes no more events.")
final class CloseCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        action.send("close", action.request(run), console);
    }
}
