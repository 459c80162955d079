package org.vnstream.app.options;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunSettings;
import picocli.CommandLine.Option;

/** How many threads the processor of this process has. */
public final class ThreadOptions {
    @Option(
            names = "--threads",
            paramLabel = "N",
            order = Groups.KAFKA,
            description = "The processor's threads. Default: one for each core, up to one for each partition.")
    private @Nullable Integer threads;

    /** Starts the processor, which gives {@code defaults} to runs without a start. */
    public void startProcessor(Station station, RunSettings defaults) {
        station.startProcessor(count(station.topics().partitions()), defaults);
    }

    /** The threads for an events topic of so many partitions. */
    int count(int partitions) {
        if (threads != null && (threads < 1 || threads > 1024)) {
            throw new UsageException("--threads must be from 1 to 1024, not " + threads);
        }
        return Objects.requireNonNullElse(threads, Math.min(Runtime.getRuntime().availableProcessors(), partitions));
    }
}
