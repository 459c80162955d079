package org.vnstream.app.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Option;

/** How event files are read. */
public final class ReadingOptions {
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

    ReadOptions readOptions(TableOptions tables) {
        List<String> names = header.isEmpty() ? List.of() : List.of(header.split(",", -1));
        try {
            return tables.readOptions().with(ColumnOptions.parse(columns, where, names, trees, friends));
        } catch (VnstreamException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    Map<String, List<String>> selection() {
        Map<String, List<String>> given = new TreeMap<>(Map.of(
                "--column",
                columns,
                "--where",
                where,
                "--tree",
                trees,
                "--friend",
                friends,
                "--header",
                header.isEmpty() ? List.of() : List.of(header)));
        given.values().removeIf(List::isEmpty);
        given.replaceAll((option, values) -> values.stream()
                .map(value -> value.replaceAll("\\s", ""))
                .sorted()
                .toList());
        return given;
    }

    /** Stands for the options that decide which events a file gives. It is stored, so it must not change. */
    int id(TableOptions tables) {
        ReadOptions table = tables.readOptions();
        return List.of(
                        trees,
                        friends,
                        header,
                        columns,
                        where,
                        table.angleUnit().name(),
                        table.scatteredRows().name())
                .hashCode();
    }

    /** The settings of the first file, if it is a recording and they are to be used. */
    Optional<RunSettings> recordedSettings(EventFiles files) {
        return !ignoreRecorded && files.reader() instanceof RecordingReader recording
                ? Optional.of(recording.settings())
                : Optional.empty();
    }
}
