package org.vnstream.app.commands;

import java.io.BufferedWriter;
import java.io.FileWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.DataOptions;
import org.vnstream.app.options.ReportOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.DataFolder;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.RunExport;
import org.vnstream.sink.results.Origin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        headerHeading = "Example: vnstream export --run r1 --report report%n%n",
        header = "Print a run's windows, good ranges or logbook as CSV or JSON, or write its report.",
        description = "It reads the history in --data-dir, also while a sink is at work there. With --bootstrap-server"
                + " it reads what Kafka still holds.")
final class ExportCommand implements Action {
    private static final String NO_FLAGS =
            "these are the checks' verdicts alone: people's flags are in the sink's history, not in Kafka.";

    @Option(names = "--run", paramLabel = "ID", required = true, order = 0, description = "The run to export.")
    private String run = "";

    @Option(names = "--json", order = 2, description = "Print an array of whole records, with their histograms.")
    private boolean json;

    @Option(names = "--csv", order = 2, description = "Print a table. This is the default.")
    private boolean csv;

    @Option(
            names = "--kind",
            paramLabel = "tumbling|moving|run|alerts|quality|good|logbook",
            order = 3,
            description =
                    "Windows of one kind, the run's own summaries, its alerts, its stretches by quality, only the good ones, or its logbook. Default: tumbling.")
    private RunExport.Content content = RunExport.Content.TUMBLING;

    @Option(
            names = "--class",
            paramLabel = "NAME",
            order = 3,
            description = "One class. Default: each in turn, \"all\" first.")
    private @Nullable String className;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            order = 4,
            description = "Write to a file in place of standard output.")
    private @Nullable Path output;

    @Mixin
    private ReportOptions report;

    @Mixin
    private DataOptions data;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run(Console console, StopSignal stop) {
        if (json && csv) {
            throw new UsageException("give --json or --csv, not both");
        }
        report.prepare();
        boolean asJson = json || (!csv && output != null && output.toString().endsWith(".json"));
        RunExport export =
                new RunExport(run, content, className, asJson ? RunExport.Format.JSON : RunExport.Format.CSV);
        Path history = DataFolder.Role.SINK.in(data.folder());
        if (export.isIn(history) && (data.isGiven() || cluster.named().isEmpty())) {
            write(export, history, Origin.HISTORY, List.of(), console);
            return;
        }
        if (cluster.named().isEmpty()) {
            throw new VnstreamException("there is no run named \"" + run + "\" in " + data.folder()
                    + ": name the sink's folder with --data-dir, or a cluster with --bootstrap-server");
        }
        if (content == RunExport.Content.LOGBOOK) {
            throw new VnstreamException("Kafka has no logbook: name the sink's folder with --data-dir");
        }
        if (content == RunExport.Content.QUALITY || content == RunExport.Content.GOOD || report.isWanted()) {
            console.warn(NO_FLAGS);
        }
        Cluster source = cluster.namedOrLocal();
        source.requireReachable();
        try (DataFolder scratch = DataFolder.at(null)) {
            Path fetched = scratch.take(DataFolder.Role.SINK);
            export.fetch(source, fetched);
            write(export, fetched, "What Kafka still holds of the results", List.of(NO_FLAGS), console);
        }
    }

    private void write(RunExport export, Path history, String source, List<String> notes, Console console) {
        report.write(source, notes, (origin, compared) -> export.report(history, origin, compared), console);
        if (output == null) {
            if (json || csv || !report.isWanted()) {
                export.write(history, new OutputStreamWriter(console.out(), StandardCharsets.UTF_8));
            }
            return;
        }
        try (Writer out = new BufferedWriter(new FileWriter(output.toFile(), StandardCharsets.UTF_8))) {
            export.write(history, out);
        } catch (IOException e) {
            throw new VnstreamException("cannot write " + e.getMessage(), e);
        }
    }
}
