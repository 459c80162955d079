package org.vnstream.app.commands;

import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "undo",
        headerHeading = "Example: vnstream undo --run r1 --note 'Wrong sector'%n%n",
        header = "Take back a change of an open run's conditions.",
        description = "The other changes stay. It takes effect at the edge of a coming window, which is printed.")
final class UndoCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(
            names = "--change",
            paramLabel = "ID",
            order = 2,
            description = "Its id, or the start of that, as the command conditions lists them. Default: the last one.")
    private @Nullable String change;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        action.send("undo", action.request(run).put("change", change), console);
    }
}
