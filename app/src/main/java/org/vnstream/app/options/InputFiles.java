package org.vnstream.app.options;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.schemas.Defaults;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The event files that a command reads. */
public final class InputFiles {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "ROOT or Parquet files, generator output, event tables or recordings, plain or compressed. - is standard input.")
    private List<String> paths;

    @Mixin
    private ReadingOptions reading;

    List<String> paths() {
        return paths;
    }

    /** By option, the values of those that were given and choose among a file's tracks and events, or change their values. */
    Map<String, List<String>> selection() {
        return reading.selection();
    }

    public EventFiles open(TableOptions tables) {
        return EventFiles.open(paths, reading.readOptions(tables));
    }

    /** The events of the files, of which one that names no run gets its file's name for it. */
    EventSource named(EventFiles files) {
        List<String> names =
                paths.stream().map(path -> new File(path).getName()).toList();
        // Files of one name in several folders are told apart by their paths.
        List<String> runs = Set.copyOf(names).size() == Set.copyOf(paths).size() ? names : paths;
        return ChangedEvents.ofRunUnlessNamed(() -> runs.get(files.index()), files);
    }

    /** Whether a run's name is only that of a file, which {@link #named} gives to events that name no run. */
    boolean isFileName(String run) {
        return paths.stream()
                .anyMatch(path -> path.equals(run) || new File(path).getName().equals(run));
    }

    /** Refuses standard input and pipes for an option that has the files read twice. */
    void requireRereadable(String option) {
        for (String path : paths) {
            if (!new File(path).isFile()) {
                throw new UsageException(
                        option + " reads the events twice, so it needs files, and " + path + " is a pipe");
            }
        }
    }

    /** Passes on the lines that describe each file. */
    public void describe(TableOptions tables, Consumer<String> out) {
        ReadOptions options = reading.readOptions(tables);
        paths.forEach(path -> EventFiles.describe(path, options).forEach(out));
    }

    /** The settings that options then override: those of the first file if it is a recording, or else the defaults. */
    public RunSettings settingsOf(EventFiles files) {
        return reading.recordedSettings(files).orElseGet(Defaults::settings);
    }

    /** Refuses to write over one of the files that are being read. */
    public void requireNotAmong(String option, Path output) {
        for (String path : paths) {
            if (Path.of(path)
                    .toAbsolutePath()
                    .normalize()
                    .equals(output.toAbsolutePath().normalize())) {
                throw new UsageException(option + " " + output + " is also an input, and would be overwritten");
            }
        }
    }
}
