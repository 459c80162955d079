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
        name = "runs",
        headerHeading = "Example: vnstream runs --last 20%n%n",
        header = "List verdict, flow and multiplicity from run to run.")
final class RunsCommand implements Action {
    @Option(names = "--class", paramLabel = "NAME", order = 1, description = "The class. Default: all.")
    private @Nullable String className;

    @Option(names = "--last", paramLabel = "N", order = 2, description = "Only so many of the newest.")
    private @Nullable Long last;

    @Mixin
    private ListOptions list;

    @Override
    public void run(Console console, StopSignal stop) {
        list.print(console, ShiftText::trend, "trend", "class", className, "last", last);
    }
}
