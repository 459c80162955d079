package org.vnstream.app.commands;

import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.ChangeOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "change",
        headerHeading = "Example: vnstream change --run r1 --mask 100..120 --note 'Hot sector'%n%n",
        header = "Change an open run's conditions: tolerances, baseline, masks or acceptance.",
        description = "It takes effect at the edge of a coming window, which is printed.")
final class ChangeCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Mixin
    private ChangeOptions change;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        action.send("change", change.addTo(action.request(run)), console);
    }
}
