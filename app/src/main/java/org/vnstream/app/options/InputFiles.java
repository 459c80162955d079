package org.vnstream.app.options;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The event files that a command reads. */
public final class InputFiles {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "ROOT or Parquet files, generator output, event tables or recordings, plain or compressed. - is standard input.")
    private List<String> paths;

    @Option(
            names = "--ignore-recorded-settings",
            order = Groups.READING,
            description = "Start from the defaults, not from the settings in a recording.")
    private boolean ignoreRecorded;

    @Option(
            names = "--tree",
            paramLabel = "GLOB",
            order = Groups.READING,
            description =
                    "The ROOT trees or RNTuples to read, in the file's order. Default: those that have an azimuth.")
    private List<String> trees = new ArrayList<>();

    @Option(
            names = "--friend",
            paramLabel = "TREE",
            order = Groups.READING,
            description =
                    "Another tree, whose branches join theirs by an index or else entry by entry. May be repeated.")
    private List<String> friends = new ArrayList<>();

    @Option(
            names = "--header",
            paramLabel = "NAME,...",
            order = Groups.READING,
            description = "Names for the columns of a table that has none.")
    private String header = "";

    @Option(
            names = "--column",
            paramLabel = "NAME=EXPRESSION",
            order = Groups.READING,
            description =
                    "One of vnstream's columns from the file's, such as phi=trkPhi or centrality=hiBin/2. May be repeated.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "EXPRESSION",
            order = Groups.READING,
            description =
                    "Keep the particles for which it holds, or the events if it names only their values. May be repeated.")
    private List<String> where = new ArrayList<>();

    public EventFiles open(TableOptions tables) {
        return EventFiles.open(paths, readOptions(tables));
    }

    /** The events of the files, of which one that names no run gets its file's name for it. */
    EventSource named(EventFiles files) {
        List<String> names =
                paths.stream().map(path -> new File(path).getName()).toList();
        // Files of one name in several folders are told apart by their paths.
        List<String> runs = Set.copyOf(names).size() == Set.copyOf(paths).size() ? names : paths;
        return new ChangedEvents(files, event -> {
            if (event.getRun().isEmpty()) {
                event.setRun(runs.get(files.index()));
            }
        });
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
        ReadOptions options = readOptions(tables);
        paths.forEach(path -> EventFiles.describe(path, options).forEach(out));
    }

    private ReadOptions readOptions(TableOptions tables) {
        List<String> names = header.isEmpty() ? List.of() : List.of(header.split(",", -1));
        try {
            return tables.readOptions().with(ColumnOptions.parse(columns, where, names, trees, friends));
        } catch (VnstreamException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    /** The settings that options then override: those of the first file if it is a recording, or else the defaults. */
    public RunSettings settingsOf(EventFiles files) {
        return !ignoreRecorded && files.reader() instanceof RecordingReader recording
                ? recording.settings()
                : Defaults.settings();
    }

    /** Refuses to write over one of the files that are being read. */
    public void requireNotAmong(Path output) {
        for (String path : paths) {
            if (Path.of(path)
                    .toAbsolutePath()
                    .normalize()
                    .equals(output.toAbsolutePath().normalize())) {
                throw new UsageException("--output " + output + " is also an input, and would be overwritten");
            }
        }
    }
}
