package org.vnstream.app.commands;

import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.history.Logbook;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "flag",
        headerHeading = "Example: vnstream flag --run r1 --quality bad --from 60s --to 90s --note 'Pulser on'%n%n",
        header = "Overrule the quality of a stretch of a run.")
final class FlagCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(
            names = "--quality",
            paramLabel = "good|bad|not-judged|checks",
            required = true,
            order = 2,
            description = "What it is. checks takes earlier flags back.")
    private String quality = "";

    @Option(
            names = "--from",
            paramLabel = "TIME",
            order = 3,
            description =
                    "Its start in collision time: a date such as 2026-03-01T12:00:00Z, or 90s where times count from 0. Default: the run's.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", order = 3, description = "Its end. Default: the run's present end.")
    private @Nullable String to;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        action.send(
                Logbook.FLAG,
                action.request(run)
                        .put("quality", quality)
                        .put("start", Values.timeText("--from", from))
                        .put("end", Values.timeText("--to", to)),
                console);
    }
}
