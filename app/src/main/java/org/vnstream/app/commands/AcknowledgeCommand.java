package org.vnstream.app.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ActionOptions;
import org.vnstream.app.options.AlertOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.history.Logbook;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "acknowledge",
        headerHeading = "Example: vnstream acknowledge --run r1 --for 2h --note 'Expert called'%n%n",
        header = "Acknowledge or silence an alert for a while.",
        description =
                "The dashboard then shows a known fault, and the data stays bad. A new or worse fault speaks again.")
final class AcknowledgeCommand implements Action {
    @Mixin
    private AlertOptions alert;

    @Option(names = "--for", paramLabel = "DURATION", order = 3, description = "For how long, up to 30d. Default: 1h.")
    private @Nullable Duration span;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            order = 3,
            description = "Until when, such as 2026-03-01T12:00:00Z.")
    private @Nullable String until;

    @Option(names = "--silence", order = 4, description = "Also silence it in every Alertmanager.")
    private boolean silence;

    @Option(names = "--withdraw", order = 4, description = "End its acknowledgement or silence now.")
    private boolean withdraw;

    @Mixin
    private ActionOptions action;

    @Override
    public void run(Console console, StopSignal stop) {
        if (span != null && until != null) {
            throw new UsageException("give --for or --until, not both");
        }
        String end = span != null ? Instant.now().plus(span).toString() : Values.timeText("--until", until);
        if (withdraw && (silence || end != null)) {
            throw new UsageException("--withdraw goes without --silence, --for and --until");
        }
        ObjectNode request = alert.request(action, null);
        action.send(
                withdraw ? Logbook.WITHDRAW : silence ? Logbook.SILENCE : Logbook.ACKNOWLEDGE,
                withdraw ? request : request.put("until", end),
                console);
    }
}
