package org.vnstream.app.commands;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.producer.recording.RunRecorder;
import org.vnstream.producer.recording.TimeRange;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "record",
        headerHeading = "Example: vnstream record --run r1 --output r1.avro%n%n",
        header = "Save a run from Kafka, with its settings, as a file that replay reads.",
        description = "A live run is saved from its start and followed until it ends, or until Ctrl-C. The cluster is"
                + " 127.0.0.1:9092 by default.")
final class RecordCommand implements Action {
    @Option(names = "--run", paramLabel = "ID", required = true, order = 1, description = "The run to save.")
    private String run = "";

    @Option(
            names = "--output",
            paramLabel = "FILE",
            required = true,
            order = 2,
            description = "The Avro file to write.")
    private Path output = Path.of("");

    @Option(names = "--force", order = 3, description = "Write over a file that exists.")
    private boolean force;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            order = 4,
            description =
                    "Only events from this collision time on: a date such as 2026-03-01T12:00:00Z, or 90s where times count from 0.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", order = 4, description = "Only events before this collision time.")
    private @Nullable String to;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run(Console console, StopSignal stop) {
        if (!force && Files.isRegularFile(output) && output.toFile().length() > 0) {
            throw new VnstreamException(
                    output + " exists, and Kafka may no longer hold what is in it: --force writes over it");
        }
        TimeRange range = UsageException.whenInvalid(() -> new TimeRange(
                from == null ? Instant.MIN : Values.of("--from", from, Values::time),
                to == null ? Instant.MAX : Values.of("--to", to, Values::time)));
        Cluster source = cluster.namedOrLocal();
        source.requireReachable();
        RunRecorder.Outcome outcome;
        try (Progress progress = new Progress(console, "Recording")) {
            outcome = RunRecorder.record(
                    source, run, range, output, stop, events -> progress.update(events, OptionalDouble::empty));
        }
        console.say("Wrote " + outcome.events() + " events to " + output + ".");
        if (outcome.leftOut() > 0) {
            console.warn(outcome.leftOut() + " events that do not decode or have a wild time are left out."
                    + " They are in the topic rejected.");
        }
        if (outcome.needRegistry() > 0) {
            console.warn(
                    outcome.needRegistry()
                            + " records in Confluent's framing were passed over, and may be this run's. --schema-registry reads them.");
        }
        if (outcome.failure() != null) {
            throw new VnstreamException("the recorded run is incomplete: " + outcome.failure());
        }
    }
}
