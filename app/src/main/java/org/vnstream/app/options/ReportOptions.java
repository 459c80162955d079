package org.vnstream.app.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Console;
import org.vnstream.sink.results.Comparison;
import org.vnstream.sink.results.Origin;
import org.vnstream.sink.results.Report;
import org.vnstream.sink.results.ReportFiles;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** {@code --report} and {@code --compare}. */
public final class ReportOptions {
    @Option(
            names = "--report",
            paramLabel = "DIR",
            order = 1,
            description =
                    "Also write a page of figures, results.csv, windows.csv, summary.json and hepdata/ into this folder.")
    private @Nullable Path folder;

    @Option(
            names = "--compare",
            paramLabel = "FILE",
            order = 1,
            description =
                    "Draw the points of another results.csv, or published values, in the report. Can be repeated.")
    private List<Path> files = new ArrayList<>();

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private List<Comparison> comparisons = List.of();

    public boolean isWanted() {
        return folder != null;
    }

    /** Reads the files to compare with and makes the folder, so that a fault in either is told before a long analysis. */
    public void prepare() {
        if (folder == null && !files.isEmpty()) {
            throw new UsageException("--compare draws in the report's figures, so it needs --report DIR");
        }
        files.replaceAll(file -> Files.isDirectory(file) ? file.resolve(ReportFiles.RESULTS) : file);
        comparisons =
                files.stream().flatMap(file -> ComparedFile.read(file).stream()).toList();
        if (folder != null) {
            Stream.concat(inputs().stream().map(Path::of), files.stream()).forEach(this::requireNotOverwritten);
            ReportFiles.prepare(folder);
        }
    }

    private List<String> inputs() {
        ParseResult given = command.commandLine().getParseResult();
        return given.hasMatchedPositional(0) ? given.matchedPositional(0).getValue() : List.of();
    }

    private void requireNotOverwritten(Path input) {
        if (folder != null
                && ReportFiles.TOP.stream()
                        .map(folder.toAbsolutePath().normalize()::resolve)
                        .anyMatch(input.toAbsolutePath().normalize()::equals)) {
            throw new UsageException(
                    "--report " + folder + " would overwrite " + input + ", which is an input. Name another folder");
        }
    }

    /**
     * Writes the report, if one is wanted.
     *
     * @param source where the events came from, for a command that takes no files
     * @param notes what the reader of the files had to say
     */
    public void write(
            String source, List<String> notes, BiFunction<Origin, List<Comparison>, Report> maker, Console console) {
        if (folder == null) {
            return;
        }
        String options = ConfigText.given(command.commandLine().getParseResult());
        Report report =
                maker.apply(new Origin(inputs().isEmpty() ? List.of(source) : inputs(), options, notes), comparisons);
        ReportFiles.write(report, folder);
        report.comparisonWarnings().forEach(console::warn);
        console.say("The report is in " + folder.resolve(ReportFiles.PAGE) + ".");
    }
}
