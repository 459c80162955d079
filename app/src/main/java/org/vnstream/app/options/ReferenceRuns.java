package org.vnstream.app.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.station.DataFolder;
import org.vnstream.app.station.SinkClient;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.RunExport;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Finds what {@code --reference} names: a file, or else a run in a history, at a sink or in Kafka. */
final class ReferenceRuns {
    @Option(
            names = "--reference-from",
            paramLabel = "DIR|URL",
            order = Groups.CHECKS,
            description =
                    "Where the run of --reference or --conditions-from is: a sink's data folder or its address. Default: the cluster of --bootstrap-server, or else the data folder.")
    private @Nullable String source;

    @Spec
    private CommandSpec own;

    /** The JSON of the run's summary. {@code fromKafka} is called if it came from there, and so lacks people's flags. */
    String summaryOf(String name, Runnable fromKafka) {
        if (source == null
                && (name.endsWith(".json") || (Files.exists(Path.of(name)) && !Files.isDirectory(Path.of(name))))) {
            return SettingsFiles.text(Path.of(name));
        }
        if (source != null && source.matches("(?i)https?://.*")) {
            return Tokens.client("--reference-from", source, Tokens.toRead(null), null)
                    .text(SinkClient.routeOf(name));
        }
        Optional<DataOptions> data = ofCommand(DataOptions.class);
        Path folder = source != null
                ? Path.of(source)
                : data.orElseGet(DataOptions::new).folder();
        Optional<Cluster> cluster = source != null
                ? Optional.empty()
                : ofCommand(ClusterOptions.class).flatMap(ClusterOptions::named);
        RunExport export = new RunExport(name, RunExport.Content.RUN, null, RunExport.Format.JSON);
        // As for export: a folder that nobody named may be of another cluster.
        if ((cluster.isEmpty() || data.filter(DataOptions::isGiven).isPresent())
                && export.isIn(DataFolder.Role.SINK.in(folder))) {
            return export.summary(DataFolder.Role.SINK.in(folder));
        }
        Cluster kafka =
                cluster.orElseThrow(() -> new VnstreamException(name + ": no such file, and no run of that name in "
                        + folder + ". --reference-from names another data folder, or a sink"));
        kafka.requireReachable();
        try (DataFolder scratch = DataFolder.at(null)) {
            Path fetched = scratch.take(DataFolder.Role.SINK);
            export.fetch(kafka, fetched);
            fromKafka.run();
            return export.summary(fetched);
        }
    }

    /** Other options of the command that these are part of, if it has them. */
    private <T> Optional<T> ofCommand(Class<T> type) {
        return withMixins(own.commandLine().getCommandSpec())
                .map(CommandSpec::userObject)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    private static Stream<CommandSpec> withMixins(CommandSpec spec) {
        return Stream.concat(Stream.of(spec), spec.mixins().values().stream().flatMap(ReferenceRuns::withMixins));
    }
}
