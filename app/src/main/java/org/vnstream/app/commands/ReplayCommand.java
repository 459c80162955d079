package org.vnstream.app.commands;

import java.util.List;
import org.vnstream.app.options.CentralityOptions;
import org.vnstream.app.options.GoodRanges;
import org.vnstream.app.options.InputFiles;
import org.vnstream.app.options.PaceOptions;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.StopSignal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "replay",
        headerHeading = "Example: vnstream replay run.avro --serve%n%n",
        header = "Send files through Kafka as one run, and print its summary.",
        description =
                "It starts a temporary broker and processor unless --bootstrap-server names a cluster. A recording"
                        + " brings its own settings, which options override.")
final class ReplayCommand implements Action {
    @Mixin
    private InputFiles input;

    @Mixin
    private CentralityOptions centrality;

    @Mixin
    private PaceOptions pace;

    @Mixin
    private RunOptions options;

    @Mixin
    private GoodRanges ranges;

    @Mixin
    private RunThroughKafka delivery;

    @Override
    public void run(Console console, StopSignal stop) {
        String run = pace.run("replay");
        double speed = pace.speed(Pace.MAX);
        CollisionClock clock = pace.clock(CollisionClock.USUAL_RATE_HZ, List.of());
        try (EventFiles files = input.open(options.fit().tables())) {
            RunSettings settings = ranges.adapt(options.applyTo(input.settingsOf(files), console::warn));
            EventSource events = centrality.events(input, files, options.fit().tables(), settings, console, stop);
            try {
                delivery.run(
                        new NamedEvents(ranges.filter(new CheckedEvents(events, settings), input), run, clock),
                        run,
                        settings,
                        speed,
                        () -> ranges.after(files.notes()),
                        console,
                        stop);
            } finally {
                files.notes().forEach(console::warn);
                ranges.report(console);
            }
        }
    }
}
