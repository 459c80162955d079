package org.vnstream.app.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.calibration.Calibration;
import org.vnstream.analysis.calibration.CellEdges;
import org.vnstream.app.options.CentralityOptions;
import org.vnstream.app.options.GoodRanges;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.SelectionOptions;
import org.vnstream.app.options.TableOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.CalibrationReport;
import org.vnstream.app.output.Console;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.AcceptanceTables;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.monitor.RunPlan;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "calibrate",
        headerHeading = "Example: vnstream calibrate run.avro --output acceptance.csv%n%n",
        header = "Measure the acceptance from the occupancy in azimuth, for --acceptance.",
        description = "The event planes must be random. Otherwise the table takes in the flow, and then erases it.")
final class CalibrateCommand implements Action {
    @Option(names = "--output", paramLabel = "FILE", required = true, order = 1, description = "The table to write.")
    private Path output = Path.of("");

    @Option(
            names = "--sectors",
            paramLabel = "N",
            order = 2,
            description = "Equal sectors in each cell. Default: as many, from 12 to 72, as its particles support.")
    private int sectors = Calibration.AUTOMATIC;

    @Option(
            names = "--eta-cells",
            split = ",",
            paramLabel = "EDGE",
            order = 2,
            description = "Measure each of these ranges of eta apart.")
    private List<Double> etaCells = new ArrayList<>();

    @Option(
            names = "--pt-cells",
            split = ",",
            paramLabel = "EDGE",
            order = 2,
            description = "Measure each of these ranges of pt, in GeV, apart.")
    private List<Double> ptCells = new ArrayList<>();

    @Option(
            names = "--vertex-z-cells",
            split = ",",
            paramLabel = "EDGE",
            order = 2,
            description = "Measure each of these ranges of vertex_z, in cm, apart.")
    private List<Double> vertexCells = new ArrayList<>();

    @Option(
            names = "--centrality-cells",
            split = ",",
            paramLabel = "EDGE",
            order = 2,
            description = "Measure each of these ranges of centrality, in percent, apart.")
    private List<Double> centralityCells = new ArrayList<>();

    @Option(names = "--by-run", order = 2, description = "Measure each run apart. A file that names no run is one.")
    private boolean byRun;

    @Option(names = "--by-charge", order = 2, description = "Measure each sign of charge apart.")
    private boolean byCharge;

    @Option(names = "--random-planes", order = 3, description = "Say that a generator's event planes are random.")
    private boolean randomPlanes;

    @Mixin
    private InputFiles input;

    @Mixin
    private CentralityOptions centrality;

    @Mixin
    private SelectionOptions selection;

    @Mixin
    private TableOptions tables;

    @Mixin
    private GoodRanges ranges;

    private long invalid;
    private @Nullable String firstReason;

    @Override
    public void run(Console console, StopSignal stop) {
        input.requireNotAmong("--output", output);
        try (EventFiles files = input.open(tables)) {
            RunSettings settings = input.settingsOf(files);
            selection.applyTo(settings);
            UsageException.whenInvalid(() -> RunPlan.of(settings));
            Calibration calibration = UsageException.whenInvalid(() -> new Calibration(
                    settings,
                    new CellEdges(etaCells, ptCells, vertexCells, centralityCells, byCharge, byRun),
                    sectors));
            EventSource events = centrality.events(input, files, tables, settings, console, stop);
            EachEvent.of(ranges.filter(events, input), "Calibrating", console, stop, event -> {
                requireRandomPlanes(files, settings);
                calibration.requireColumns(event);
                add(event, calibration);
            });
            files.notes().forEach(console::warn);
            ranges.report(console);
            Calibration.Table table = calibration.table();
            AcceptanceTables.write(table.acceptance(), output);
            if (invalid > 0) {
                console.warn(invalid + " invalid events are left out. The first: " + firstReason);
            }
            CalibrationReport.print(calibration, table, output, console);
        }
    }

    private void requireRandomPlanes(EventFiles files, RunSettings settings) {
        if (files.generatorFormat() != null && !randomPlanes && settings.getRotationSeed() == null) {
            throw new VnstreamException(
                    "this is generator output (" + files.generatorFormat() + "), whose event planes are"
                            + " as a rule fixed, so its occupancy shows the flow and not a detector. Give --random-planes if"
                            + " they are random, or --rotate-events to make them so");
        }
    }

    private void add(Event event, Calibration calibration) {
        try {
            calibration.add(event);
        } catch (VnstreamException e) {
            if (invalid++ == 0) {
                firstReason = "event " + event.getNumber() + ": " + e.getMessage();
            }
        }
    }
}
