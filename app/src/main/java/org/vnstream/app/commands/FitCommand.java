package org.vnstream.app.commands;

import java.io.PrintStream;
import java.util.List;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.app.options.CentralityOptions;
import org.vnstream.app.options.FitOptions;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.MleModOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.FitCsv;
import org.vnstream.app.output.FitJson;
import org.vnstream.app.output.FitPrinter;
import org.vnstream.app.output.FitTable;
import org.vnstream.app.output.FitTally;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "fit",
        headerHeading = "Example: vnstream fit run.avro --csv%n%n",
        header = "Fit each event of some files, without Kafka.",
        description = "It runs the processor's own code. A recording brings its own settings, which options override.")
final class FitCommand implements Action {
    /** Often enough to stop soon when a reader such as head has had enough; each look flushes the output. */
    private static final int EVENTS_BETWEEN_LOOKS = 256;

    @Option(names = "--json", order = 1, description = "Print a line of JSON for each event.")
    private boolean json;

    @Option(names = "--csv", order = 2, description = "Print CSV, with a row for each event.")
    private boolean csv;

    @Mixin
    private InputFiles input;

    @Mixin
    private CentralityOptions centrality;

    @Mixin
    private FitOptions options;

    @Mixin
    private MleModOptions mleMod;

    @Override
    public void run(Console console, StopSignal stop) {
        if (json && csv) {
            throw new UsageException("give --json or --csv, not both");
        }
        try (EventFiles files = input.open(options.tables())) {
            RunSettings settings = options.applyTo(withoutSubevents(input.settingsOf(files)));
            MleMod smearing = mleMod.of(settings, console::say);
            EventSource events = new CheckedEvents(
                    centrality.events(input, files, options.tables(), settings, console, stop), settings);
            FitPrinter printer = printer(settings, smearing != null, console.out());
            FitTally tally = new FitTally(RunAnalysis.only(settings, List.of()), smearing);
            // A bar would be drawn across the results if both went to the terminal.
            Console forProgress = Console.isTerminal(1) ? console.withoutProgress() : console;
            try {
                EachEvent.of(events, "Fitting", forProgress, stop, event -> {
                    printer.print(tally.fit(event));
                    if (tally.events() % EVENTS_BETWEEN_LOOKS == 0) {
                        console.requireOutputOpen();
                    }
                });
            } finally {
                console.out().flush();
                files.notes().forEach(console::warn);
                tally.describe().forEach(console::say);
            }
        }
    }

    private FitPrinter printer(RunSettings settings, boolean withMleMod, PrintStream out) {
        if (json) {
            return new FitJson(out);
        }
        return csv ? new FitCsv(out, settings, withMleMod) : new FitTable(out, settings, withMleMod);
    }

    /** A recording may ask for sub-events and regions, which only a summary shows. A reference region changes the fit. */
    private static RunSettings withoutSubevents(RunSettings settings) {
        settings.setEtaGap(null);
        settings.setRegions(
                settings.getRegions() == null
                        ? null
                        : settings.getRegions().stream()
                                .filter(RegionSpec::getReference)
                                .toList());
        settings.setCorrelators(null);
        settings.setResults(null);
        if (settings.getClasses() != null && settings.getClasses().getRegion() != null) {
            settings.setClasses(null);
        }
        settings.setMeasures(null);
        settings.setPlane(null);
        settings.setRapidityBins(null);
        settings.setFactorisation(false);
        settings.setPtBins(List.of());
        settings.setEtaBins(List.of());
        return settings;
    }
}
