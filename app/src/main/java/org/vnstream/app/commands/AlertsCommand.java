package org.vnstream.app.commands;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ClientOptions;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.ShiftText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "alerts",
        headerHeading = "Example: vnstream alerts --run r1%n%n",
        header = "List the alerts that fire, with their ids.")
final class AlertsCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", order = 1, description = "Only those of this run.")
    private @Nullable String run;

    @Option(names = "--all", order = 2, description = "Also those that are over.")
    private boolean all;

    @Option(names = "--json", order = 2, description = "Print JSON.")
    private boolean json;

    @Mixin
    private ClientOptions sink;

    @Override
    public void run(Console console, StopSignal stop) {
        // AlertState is not used for the name, since it would start Avro and the log.
        JsonNode alerts = sink.client().json("alerts", "run", run, "state", all ? null : "FIRING");
        console.out().print(json ? alerts + "\n" : ShiftText.alerts(alerts));
    }
}
