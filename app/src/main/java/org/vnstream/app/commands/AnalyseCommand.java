package org.vnstream.app.commands;

import java.util.List;
import org.vnstream.analysis.FlowAnalysis;
import org.vnstream.app.options.GoodRanges;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "analyse",
        header = "Print the summary of some files, without Kafka, on all cores.",
        description =
                "It is replay's summary, without windows or checks. A recording brings its own settings, which options override.")
final class AnalyseCommand implements Action {
    @Option(names = "--json", order = 1, description = "Print the summary as one JSON object.")
    private boolean json;

    @Option(
            names = "--run",
            paramLabel = "ID",
            order = 1,
            description = "The run's name in the summary. Default: analyse.")
    private String run = "analyse";

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 1,
            description = "Threads that analyse. Default: one for each core.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    private InputFiles input;

    @Mixin
    private RunOptions options;

    @Mixin
    private GoodRanges ranges;

    @Override
    public void run(Console console, StopSignal stop) {
        if (threads < 1 || threads > 1024) {
            throw new UsageException("--threads must be from 1 to 1024, not " + threads);
        }
        try (EventFiles files = input.open(options.fit().tables())) {
            RunSettings settings = options.applyTo(input.settingsOf(files), console::warn);
            FlowAnalysis analysis = new FlowAnalysis(settings);
            EventSource events = ranges.filter(new CheckedEvents(files, settings));
            String failure = null;
            try (EachEvent each = new EachEvent(events, "Analysing", console, stop)) {
                analysis.addAll(each, threads);
            } catch (VnstreamException e) {
                failure = String.valueOf(e.getMessage());
            }
            List<Summary> summaries = analysis.summaries(run);
            if (failure != null) {
                summaries.forEach(summary -> summary.setState(RunState.INCOMPLETE));
                summaries.get(0).getWarnings().add(0, "The input stopped short: " + failure);
            }
            RunDelivery.Outcome outcome =
                    new RunDelivery.Outcome(summaries.get(0).getEvents().getSent(), summaries, failure);
            RunThroughKafka.print(outcome, run, json, console);
            files.notes().forEach(console::warn);
            ranges.notes().forEach(console::say);
            outcome.requireComplete();
        }
    }
}
