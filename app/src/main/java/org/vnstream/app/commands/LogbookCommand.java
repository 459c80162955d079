package org.vnstream.app.commands;

import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ListOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.ShiftText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "logbook",
        headerHeading = "Example: vnstream logbook --run r1%n%n",
        header = "List what people have done, with who, when and why.")
final class LogbookCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", order = 1, description = "Only those of this run.")
    private @Nullable String run;

    @Option(names = "--last", paramLabel = "N", order = 2, description = "Only so many of the newest.")
    private @Nullable Long last;

    @Mixin
    private ListOptions list;

    @Override
    public void run(Console console, StopSignal stop) {
        list.print(console, ShiftText::logbook, "logbook", "run", run, "last", last);
    }
}
