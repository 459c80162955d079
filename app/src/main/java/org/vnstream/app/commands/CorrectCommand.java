package org.vnstream.app.commands;

import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.AlertOptions;
import org.vnstream.app.output.Console;
import org.vnstream.avro.AlertKind;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "correct",
        headerHeading = "Example: vnstream correct --run r1 --note 'Stays dead tonight'%n%n",
        header = "Correct for the fault of an acceptance alert, and go on.",
        description =
                "It measures the acceptance on the newest windows, if they are steady, and applies it from the edge of a coming window.")
final class CorrectCommand implements Action {
    @Mixin
    private AlertOptions alert;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        action.send("correct", alert.request(action, AlertKind.ACCEPTANCE), console);
    }
}
