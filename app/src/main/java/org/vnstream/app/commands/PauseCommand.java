package org.vnstream.app.commands;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "pause",
        headerHeading = "Example: vnstream pause --run r1 --for 20m --note 'Refill'%n%n",
        header = "Announce a time without beam.",
        description = "It raises no alert, and is not judged. The command undo ends it early.")
final class PauseCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(names = "--for", paramLabel = "DURATION", order = 2, description = "For how long, up to 30d.")
    private @Nullable Duration span;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            order = 2,
            description =
                    "Until which collision time: a date such as 2026-03-01T12:00:00Z, or 90s where times count from 0.")
    private @Nullable String until;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            order = 3,
            description = "From which collision time. Default: as soon as possible.")
    private @Nullable String from;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        if ((span == null) == (until == null)) {
            throw new UsageException("give either --for or --until");
        }
        action.send(
                "pause",
                action.request(run)
                        .put("time", Values.timeText("--from", from))
                        .put("until", Values.timeText("--until", until))
                        .put("seconds", span == null ? null : (Double) (span.toMillis() / 1000.0)),
                console);
    }
}
