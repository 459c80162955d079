package org.vnstream.app.options;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a long-lived role keeps its data. */
public final class DataOptions {
    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            order = 1,
            description = "Where data is kept. Default: vnstream-data.")
    private @Nullable Path folder;

    public Path folder() {
        return Objects.requireNonNullElse(folder, Path.of("vnstream-data"));
    }

    public boolean isGiven() {
        return folder != null;
    }
}
