package org.vnstream.app.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.Calibration;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.SelectionOptions;
import org.vnstream.app.options.TableOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.processor.run.RunPlan;
import org.vnstream.producer.files.AcceptanceTables;
import org.vnstream.producer.files.EventFiles;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "calibrate",
        header = "Measure the acceptance from the occupancy in azimuth, for --acceptance.",
        description = "The event planes must be random. Otherwise the table takes in the flow, and then erases it.")
final class CalibrateCommand implements Action {
    @Option(names = "--output", paramLabel = "FILE", required = true, order = 1, description = "The table to write.")
    private Path output = Path.of("");

    @Option(
            names = "--sectors",
            paramLabel = "N",
            order = 2,
            description = "Equal sectors in the table. Default: ${DEFAULT-VALUE}.")
    private int sectors = Calibration.DEFAULT_SECTORS;

    @Option(names = "--random-planes", order = 3, description = "Say that a generator's event planes are random.")
    private boolean randomPlanes;

    @Mixin
    private InputFiles input;

    @Mixin
    private SelectionOptions selection;

    @Mixin
    private TableOptions tables;

    private long invalid;
    private @Nullable String firstReason;

    @Override
    public void run(Console console, StopSignal stop) {
        input.requireNotAmong(output);
        try (EventFiles files = input.open(tables)) {
            RunSettings settings = input.settingsOf(files);
            selection.applyTo(settings);
            UsageException.whenInvalid(() -> RunPlan.of(settings));
            Calibration calibration = UsageException.whenInvalid(() -> new Calibration(settings, sectors));
            long events = EachEvent.of(new CheckedEvents(files, settings), "Calibrating", console, stop, event -> {
                requireRandomPlanes(files, settings);
                add(event, calibration);
            });
            AcceptanceSpec table = calibration.table();
            AcceptanceTables.write(table, output);
            files.notes().forEach(console::warn);
            if (invalid > 0) {
                console.warn(invalid + " invalid events are left out. The first: " + firstReason);
            }
            console.print("Measured %d sectors from %d particles in %d events, and wrote %s."
                    .formatted(table.getSectors().size(), calibration.particles(), events - invalid, output));
            printDead(table, console);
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

    private static void printDead(AcceptanceSpec table, Console console) {
        List<Sector> sectors = table.getSectors();
        List<String> dead = new ArrayList<>();
        for (int first = 0, end = 0; first < sectors.size(); first = ++end) {
            while (end < sectors.size() && sectors.get(end).getEfficiency() == 0) {
                end++;
            }
            if (end > first) {
                double low = Math.toDegrees(sectors.get(first).getPhiLow());
                double high = Math.toDegrees(sectors.get(end - 1).getPhiHigh());
                dead.add(String.format(Locale.ROOT, "%.1f° to %.1f°", low, high));
            }
        }
        if (!dead.isEmpty()) {
            console.print("Dead: " + String.join(", ", dead) + ". Use the table with --likelihood conditional.");
        }
    }
}
