package org.vnstream.app.station;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.AlertLog;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.JudgedWindow;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicReader;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.Series;

/**
 * Reads one run's summaries as the processor publishes them, and keeps the latest of each class, the verdict of each
 * window and the alerts. It reads no other topic, since a producer may have no right to.
 */
final class RunFollower implements AutoCloseable {
    /** How long to wait for a summary before asking whether any processor is there. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** The tumbling windows of the class "all". */
    final Series series = Series.forReport();

    private final Station station;
    private final byte[] key;
    private final TopicReader reader;
    private final Map<String, Summary> byClass = new HashMap<>();
    private final Map<Long, JudgedWindow> windows = new TreeMap<>();
    private final AlertLog alerts = new AlertLog();
    private Instant lastNews = Instant.now();

    /** Must be made before the run starts. */
    RunFollower(Station station, String run) {
        this.station = station;
        this.key = run.getBytes(StandardCharsets.UTF_8);
        this.reader = TopicReader.fromEnd(station.cluster(), Topics.SUMMARIES);
    }

    /** Waits a moment for news. Fails if none can come. */
    void poll() {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
            if (Arrays.equals(record.key(), key)) {
                lastNews = Instant.now();
                Summary summary = RecordCodec.decodeResult(record, Summary.class);
                if (summary.getKind() == SummaryKind.RUN) {
                    alerts.addAll(Objects.requireNonNullElse(summary.getNewAlerts(), List.of()));
                    summary.setNewAlerts(null);
                    byClass.put(summary.getClass$(), summary);
                }
                if (summary.getKind() == SummaryKind.TUMBLING
                        && summary.getClass$().equals("all")) {
                    series.add(summary);
                }
                JudgedWindow.of(summary).ifPresent(window -> windows.put(window.startMs(), window));
            }
        }
        station.requireProcessorAlive();
        if (!station.hasProcessor() && lastNews.plus(PATIENCE).isBefore(Instant.now())) {
            requireSomeProcessor();
            lastNews = Instant.now();
        }
    }

    /** Starts the wait for news afresh, after a time in which none was looked for. */
    void resetPatience() {
        lastNews = Instant.now();
    }

    /** Events fitted or rejected so far. */
    long accounted() {
        Summary all = byClass.get("all");
        return all == null ? 0 : RunQuality.eventsOf(all);
    }

    /** The run, once the processor has seen its end. The class "all" is published last. */
    Optional<JudgedRun> result() {
        return Optional.ofNullable(byClass.get("all"))
                .filter(all -> all.getEvents().getSent() != null)
                .filter(all -> all.getState() == RunState.COMPLETE || all.getState() == RunState.INCOMPLETE)
                .map(all -> JudgedRun.of(
                        all.getClasses().stream().map(byClass::get).toList(), List.copyOf(windows.values()), alerts));
    }

    @Override
    public void close() {
        reader.close();
    }

    private void requireSomeProcessor() {
        if (!station.clusterHasProcessor()) {
            throw new VnstreamException("the run is in Kafka, but no processor is running at " + station.cluster()
                    + ". Start `vnstream processor` there and it will be fitted; --no-wait sends without waiting");
        }
    }
}
