package org.vnstream.app.commands;

import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.TableOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "inspect",
        headerHeading = "Example: vnstream inspect run.root%n%n",
        header = "Show a file's format, trees and columns, and the options that it needs.",
        description = "It takes the options for reading, so that they can be tried before a run.")
final class InspectCommand implements Action {
    @Mixin
    private InputFiles input;

    @Mixin
    private TableOptions tables;

    @Override
    public void run(Console console, StopSignal stop) {
        input.describe(tables, console.out()::println);
    }
}
