package org.vnstream.app.commands;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ClientOptions;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.SinkClient;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.EventText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "events",
        headerHeading = "Example: vnstream events --run r1%n%n",
        header = "Show a window's sample of events: typical ones, and those that fit worst.",
        description = "The window is the newest closed one, unless --at or --alert names another.")
final class EventsCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run.")
    private String run = "";

    @Option(
            names = "--at",
            paramLabel = "TIME",
            order = 2,
            description =
                    "The window that holds this collision time: a date such as 2026-03-01T12:00:00Z, or 90s where times count from 0.")
    private @Nullable String at;

    @Option(names = "--alert", paramLabel = "ID", order = 2, description = "The window that raised this alert.")
    private @Nullable String alert;

    @Option(names = "--json", order = 3, description = "Print JSON, which also has the particles.")
    private boolean json;

    @Mixin
    private ClientOptions sink;

    @Override
    public void run(Console console, StopSignal stop) {
        JsonNode sample = sink.client()
                .json(SinkClient.routeOf(run) + "/events", "at", Values.timeText("--at", at), "alert", alert);
        console.out().print(json ? sample + "\n" : EventText.of(sample));
    }
}
