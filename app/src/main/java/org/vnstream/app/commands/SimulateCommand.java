package org.vnstream.app.commands;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ChangedEvents;
import org.vnstream.app.options.PaceOptions;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.SimulationOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventTableWriter;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        headerHeading = "Example: vnstream simulate --preset pbpb --events 5000 --output run.avro%n%n",
        header = "Send simulated events through Kafka and print the summary, or write them to a file.",
        description = "It starts a temporary broker and processor unless --bootstrap-server names a cluster.")
final class SimulateCommand implements Action {
    @Option(
            names = "--output",
            paramLabel = "FILE",
            order = 4,
            description = "Only write the events: as a recording (.avro) or an event table (.csv).")
    private @Nullable Path output;

    @Mixin
    private SimulationOptions simulation;

    @Mixin
    private PaceOptions pace;

    @Mixin
    private RunOptions options;

    @Mixin
    private RunThroughKafka delivery;

    @Override
    public void run(Console console, StopSignal stop) {
        String run = pace.run("simulate");
        double speed = pace.speed(Pace.MAX);
        RunSettings settings = options.applyTo(Defaults.settings(), console::warn);
        CollisionClock clock =
                pace.clock(CollisionClock.USUAL_RATE_HZ, simulation.faults().pauses());
        SimulationSettings.Builder builder =
                simulation.builder(SimulationOptions.Preset.PAPER, options.fit(), settings, clock);
        EventSource events = new CheckedEvents(
                ChangedEvents.ofRun(run, new Simulator(UsageException.whenInvalid(builder::build))), settings);
        if (output != null) {
            delivery.requireNoResultsAsked("--output");
            write(new NamedEvents(events, run, clock), output, run, settings, console, stop);
        } else {
            delivery.run(
                    NamedEvents.simulated(events, run, clock, speed), run, settings, speed, List::of, console, stop);
        }
    }

    private static void write(
            EventSource events, Path file, String run, RunSettings settings, Console console, StopSignal stop) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        long count;
        if (name.endsWith(".avro")) {
            try (RecordingWriter writer = new RecordingWriter(file, run, settings)) {
                count = EachEvent.of(events, "Simulating", console, stop, writer::write);
                writer.end(null);
            }
        } else if (name.endsWith(".csv")) {
            try (EventTableWriter writer = new EventTableWriter(file)) {
                count = EachEvent.of(events, "Simulating", console, stop, writer::write);
            }
        } else {
            throw new UsageException("--output must end in .avro or .csv, and " + file + " does not");
        }
        console.say("Wrote " + count + " events to " + file + ".");
    }
}
