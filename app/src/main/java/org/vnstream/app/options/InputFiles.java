package org.vnstream.app.options;

import java.nio.file.Path;
import java.util.List;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.files.EventFiles;
import org.vnstream.producer.recording.RecordingReader;
import org.vnstream.schemas.Defaults;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The event files that a command reads. */
public final class InputFiles {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Generator output, event tables or recordings, plain or compressed. - is standard input.")
    private List<String> paths;

    @Option(
            names = "--ignore-recorded-settings",
            order = Groups.READING,
            description = "Start from the defaults, not from the settings in a recording.")
    private boolean ignoreRecorded;

    public EventFiles open(TableOptions tables) {
        return EventFiles.open(paths, tables.readOptions());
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
