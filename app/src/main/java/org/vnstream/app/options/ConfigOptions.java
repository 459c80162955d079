package org.vnstream.app.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command for its settings file. They are read from the parse, before the command is. */
@SuppressWarnings("UnusedVariable")
public final class ConfigOptions {
    public static final String PRINT = "--print-config";
    static final String FILE = "--config";

    @Option(
            names = FILE,
            paramLabel = "FILE",
            order = 10,
            description = "YAML whose keys are the long options without dashes. The command line overrides it.")
    private @Nullable Path file;

    @Option(names = PRINT, help = true, order = 10, description = "Print the options as such a file, and stop.")
    private boolean print;
}
