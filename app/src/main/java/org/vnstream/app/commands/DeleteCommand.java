package org.vnstream.app.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Objects;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.history.Logbook;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "delete",
        headerHeading = "Example: vnstream delete --run r1 --note 'A test'%n%n",
        header = "Delete a run from the sink's history.",
        description = "It asks first. The run's entries in the logbook stay, and so does what Kafka holds.")
final class DeleteCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(names = "--yes", order = 2, description = "Do not ask.")
    private boolean yes;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        ObjectNode request = action.request(run);
        action.send(Logbook.DELETE, request.put("confirm", yes ? run : ask(console)), console);
    }

    private String ask(Console console) {
        if (!Console.isTerminal(0)) {
            throw new UsageException(
                    "deleting cannot be undone, and there is no terminal to ask on: confirm with --yes");
        }
        console.say("Deleting cannot be undone. Type the run's name to confirm:");
        try {
            return Objects.requireNonNullElse(
                    new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine(), "");
        } catch (IOException e) {
            throw new VnstreamException("cannot read the answer: " + e.getMessage(), e);
        }
    }
}
