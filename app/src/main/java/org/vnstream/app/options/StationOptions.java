package org.vnstream.app.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.station.Station;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The disk of a long-lived role. */
public final class StationOptions {
    @Mixin
    private DataOptions data;

    @Option(
            names = "--min-free-bytes",
            paramLabel = "BYTES",
            order = 1,
            description = "/health fails while the disk has less free. Default: a tenth of it, up to 2 GB.")
    private @Nullable Long minFreeBytes;

    public Path folder() {
        return data.folder();
    }

    public Station open() {
        if (minFreeBytes != null && minFreeBytes < 0) {
            throw new UsageException("--min-free-bytes must not be negative");
        }
        return new Station(data.folder(), minFreeBytes);
    }
}
