package org.vnstream.app.commands;

import com.fasterxml.jackson.databind.JsonNode;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "test-alert",
        headerHeading = "Example: vnstream test-alert --note 'Start of the shift'%n%n",
        header = "Send a test alert through every receiver of a sink.",
        description = "It prints each outcome, and fails unless all took the alert. It leaves no run behind.")
final class TestAlertCommand implements Action {
    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        JsonNode entry = action.send("test-alert", action.request(), console);
        if (!entry.findValues("delivered").stream().allMatch(JsonNode::asBoolean)) {
            throw new VnstreamException("not every receiver took the test alert");
        }
    }
}
