package org.vnstream.sink;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.ResultTopics.Layout;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.CsvRows;
import org.vnstream.sink.report.JsonRows;
import org.vnstream.sink.report.Listing;
import org.vnstream.sink.report.SummaryJson;
import org.vnstream.sink.results.Comparison;
import org.vnstream.sink.results.Origin;
import org.vnstream.sink.results.Report;

/**
 * Writes part of a run's history, also while a sink is adding to it.
 *
 * @param className one class, or null for every class in turn
 */
public record RunExport(
        String run, Content content, @Nullable String className, Format format) {
    /** What the rows are: windows of one kind, the run's own summaries, its alerts, its stretches by quality, only the good ones, or its logbook. */
    public enum Content {
        TUMBLING,
        MOVING,
        RUN,
        ALERTS,
        QUALITY,
        GOOD,
        LOGBOOK
    }

    /** A table without the histograms, or an array of whole records. */
    public enum Format {
        CSV,
        JSON
    }

    /** Whether the folder has a history with this run in it. */
    public boolean isIn(Path dataDir) {
        if (!History.existsIn(dataDir)) {
            return false;
        }
        try (History history = History.snapshot(dataDir)) {
            return history.run(run, History.ALL).isPresent()
                    || (content == Content.LOGBOOK
                            && !history.logbook().entries(run, 1).isEmpty());
        }
    }

    /** Makes a history of this run in a scratch folder, from what the topics hold at this moment. */
    public void fetch(Cluster cluster, Path scratchDir) {
        Admin admin = cluster.admin();
        try (HistoryWriter writer = new HistoryWriter(scratchDir);
                ResultTopics topics = new ResultTopics(
                        cluster,
                        cluster.await(Layout.describe(cluster, admin), "find the topics summaries and alerts"),
                        new CompositeMeterRegistry(),
                        () -> {})) {
            topics.readToEnd(batch -> {
                List<SpecificRecord> own = batch.records().stream()
                        .filter(record -> run.equals(
                                record.get(record.getSchema().getField("run").pos())))
                        .toList();
                writer.store(new Batch(batch.origin(), own, Map.of()));
            });
        } catch (KafkaException e) {
            throw new VnstreamException("cannot read results from " + cluster + ": " + cluster.explain(e), e);
        } finally {
            admin.close(Duration.ZERO);
        }
        if (!isIn(scratchDir)) {
            throw new VnstreamException("there are no results of a run named " + run + " at " + cluster);
        }
    }

    /** The run's summary with those of its classes, as the API serves it. */
    public String summary(Path dataDir) {
        try (History history = History.snapshot(dataDir)) {
            return SummaryJson.of(history, overall(history, dataDir), false).toString();
        }
    }

    /** The run's report. */
    public Report report(Path dataDir, Origin origin, List<Comparison> comparisons) {
        try (History history = History.snapshot(dataDir)) {
            return Report.of(history, overall(history, dataDir), origin, comparisons);
        }
    }

    /** Writes the rows from the history in a folder, and flushes but does not close {@code out}. */
    public void write(Path dataDir, Writer out) {
        try (History history = History.snapshot(dataDir)) {
            Listing listing = switch (content) {
                case QUALITY -> Listing.quality(history, overall(history, dataDir), null);
                case GOOD -> Listing.quality(history, overall(history, dataDir), Quality.GOOD);
                case LOGBOOK -> Listing.logbook(history, run, Long.MAX_VALUE);
                default -> null;
            };
            if (listing != null) {
                out.append(format == Format.CSV ? listing.csv() : listing.json() + "\n")
                        .flush();
                return;
            }
            List<Summary> classes = classes(history, dataDir);
            Consumer<Consumer<ObjectNode>> rows = action -> classes.forEach(summary -> rows(history, summary, action));
            if (format == Format.CSV) {
                CsvRows.write(rows, out);
            } else {
                JsonRows.write(rows, out);
            }
            out.flush();
        } catch (IOException | UncheckedIOException e) {
            throw new VnstreamException("cannot write the export: " + e.getMessage(), e);
        }
    }

    private Summary overall(History history, Path dataDir) {
        return history.run(run, History.ALL).orElseThrow(() -> {
            List<String> known = new ArrayList<>();
            history.runs(History.ALL, 5, summary -> known.add(summary.getRun()));
            return new VnstreamException("the history in " + dataDir + " has no run named " + run
                    + (known.isEmpty() ? "" : ". Its newest are: " + String.join(", ", known)));
        });
    }

    private List<Summary> classes(History history, Path dataDir) {
        Summary all = overall(history, dataDir);
        List<Summary> classes = new ArrayList<>(List.of(all));
        classes.addAll(history.otherClasses(all));
        List<String> names = classes.stream().map(Summary::getClass$).toList();
        if (className != null && !names.contains(className)) {
            throw new VnstreamException(
                    "the run " + run + " has no class " + className + ". It has: " + String.join(", ", names));
        }
        return className == null ? classes : List.of(classes.get(names.indexOf(className)));
    }

    private void rows(History history, Summary ofClass, Consumer<ObjectNode> action) {
        Consumer<SpecificRecord> row = record -> action.accept(
                format == Format.JSON && record instanceof Summary summary
                        ? SummaryJson.of(summary)
                        : RecordJson.toJson(record));
        switch (content) {
            case RUN -> row.accept(ofClass);
            case ALERTS ->
                history.alerts(run, ofClass.getClass$(), null, Long.MAX_VALUE).forEach(row);
            default ->
                history.windows(
                        WindowQuery.all(run, ofClass.getClass$(), SummaryKind.valueOf(content.name())), row::accept);
        }
    }
}
