package org.vnstream.app.commands;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.CentralityOptions;
import org.vnstream.app.options.GoodRanges;
import org.vnstream.app.options.Groups;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.SumsOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.monitor.offline.FileAnalysis;
import org.vnstream.monitor.offline.Jobs;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.sink.report.Series;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "analyse",
        headerHeading = "Example: vnstream analyse run.root --eta-gap 0.4 --pt-bins 0.2,1,3 --report report%n%n",
        header = "Print the summary and the verdict of some files, without Kafka, on all cores.",
        description =
                "It is replay's summary. A recording brings its own settings, which options override. Files that --sums has saved are merged.")
final class AnalyseCommand implements Action {
    private static final int MOST_NOTES = 10;

    @Mixin
    private RunOutput output;

    @Option(
            names = "--checks",
            negatable = true,
            order = Groups.CHECKS,
            description = "Judge the windows, as the processor does. Default: if the events have times.")
    private @Nullable Boolean checks;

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
    private CentralityOptions centrality;

    @Mixin
    private RunOptions options;

    @Mixin
    private GoodRanges ranges;

    @Mixin
    private SumsOptions sums;

    @Override
    public void run(Console console, StopSignal stop) {
        if (threads < 1 || threads > 1024) {
            throw new UsageException("--threads must be from 1 to 1024, not " + threads);
        }
        boolean merges = sums.areInputs(input);
        output.prepare();
        if (merges) {
            Jobs jobs = sums.merge(input, options, console, stop);
            FileAnalysis.Result result = jobs.result(run);
            sums.save(jobs.settings(), jobs.reading(), jobs.inputs(), result.totals(), jobs.notes());
            List<String> notes = firstOf(jobs.notes());
            notes.forEach(console::warn);
            finish(result, Series.forReport(), notes, console);
        } else {
            analyse(console, stop);
        }
    }

    private void analyse(Console console, StopSignal stop) {
        try (EventFiles files = input.open(options.fit().tables())) {
            RunSettings settings = ranges.adapt(options.applyTo(input.settingsOf(files), console::warn));
            CheckedEvents checked = new CheckedEvents(
                    centrality.events(input, files, options.fit().tables(), settings, console, stop), settings);
            String unjudged = whyUnjudged(checked.startsWithTime());
            if (unjudged != null && Boolean.TRUE.equals(checks)) {
                console.warn(unjudged);
            }
            Series windows = Series.forReport();
            FileAnalysis.Result result;
            try (EachEvent each =
                    new EachEvent(sums.noting(ranges.filter(checked, input), files), "Analysing", console, stop)) {
                result = unjudged == null
                        ? FileAnalysis.judged(run, settings, each, threads, output.wantsWindows() ? windows::add : null)
                        : FileAnalysis.unjudged(run, settings, each, threads, unjudged);
            }
            try {
                sums.save(input, settings, result, ranges.after(files.notes()), console);
                finish(result, windows, ranges.after(files.notes()), console);
            } finally {
                files.notes().forEach(console::warn);
                ranges.report(console);
            }
        }
    }

    /** A thousand jobs may each have had something to say. */
    private static List<String> firstOf(List<String> notes) {
        return notes.size() <= MOST_NOTES
                ? notes
                : Stream.concat(
                                notes.stream().limit(MOST_NOTES),
                                Stream.of("the jobs have " + (notes.size() - MOST_NOTES)
                                        + " more notes on their files, which each printed when it ran"))
                        .toList();
    }

    private void finish(FileAnalysis.Result result, Series windows, List<String> notes, Console console) {
        RunDelivery.Outcome outcome = new RunDelivery.Outcome(
                result.run().summary().getEvents().getSent(), result.run(), windows, result.failure());
        output.print(outcome, run, notes, console);
        output.requireSuccess(outcome);
    }

    private @Nullable String whyUnjudged(boolean timed) {
        if (Boolean.FALSE.equals(checks)) {
            return "The run is not judged, since --no-checks was given.";
        }
        return timed
                ? null
                : "The events have no collision times, so there are no windows to judge. The command replay gives them times.";
    }
}
