package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicReader;
import org.vnstream.schemas.Topics;

/** All that the processor has committed to its topics, read on demand. */
public final class Published implements AutoCloseable {
    /** No test measures time: this only keeps one that fails from hanging. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Cluster cluster;
    private final Map<String, TopicReader> readers = new HashMap<>();
    private final Map<String, List<SpecificRecord>> records = new HashMap<>();

    public Published(Cluster cluster) {
        this.cluster = cluster;
    }

    public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollInSameThread().pollDelay(Duration.ZERO).atMost(PATIENCE).untilAsserted(assertion);
    }

    public <T> List<T> all(String topic, Class<T> type) {
        List<SpecificRecord> read = records.computeIfAbsent(topic, name -> new ArrayList<>());
        readers.computeIfAbsent(topic, name -> TopicReader.fromStart(cluster, name))
                .readToEnd(record -> read.add(RecordCodec.decodeResult(record)));
        return read.stream().map(type::cast).toList();
    }

    /** The latest revision of each of the run's summaries, by kind, class and end. */
    public List<Summary> latest(String run) {
        Map<String, Summary> latest = new TreeMap<>();
        for (Summary summary : all(Topics.SUMMARIES, Summary.class)) {
            if (summary.getRun().equals(run)) {
                long endMs = summary.getKind() == SummaryKind.RUN
                        ? 0
                        : summary.getEnd().toEpochMilli();
                latest.put("%s %s %020d".formatted(summary.getKind(), summary.getClass$(), endMs), summary);
            }
        }
        return List.copyOf(latest.values());
    }

    /** The tumbling windows of the class "all". */
    public List<Summary> windows(String run) {
        return ofAll(run, SummaryKind.TUMBLING);
    }

    /** Waits until the run's summary is as wanted, and returns it. */
    public Summary awaitRun(String run, Predicate<Summary> wanted) {
        List<Summary> found = new ArrayList<>();
        eventually(() -> {
            List<Summary> now = ofAll(run, SummaryKind.RUN);
            assertThat(now.stream().filter(wanted).toList())
                    .as(() -> run + " is at "
                            + now.stream()
                                    .map(one -> one.getState() + " " + one.getEvents())
                                    .toList())
                    .isNotEmpty();
            found.addAll(now);
        });
        return found.get(0);
    }

    public Summary awaitState(String run, RunState state) {
        return awaitRun(run, summary -> summary.getState() == state);
    }

    public List<Alert> alerts(String run) {
        return all(Topics.ALERTS, Alert.class).stream()
                .filter(alert -> alert.getRun().equals(run))
                .toList();
    }

    @Override
    public void close() {
        readers.values().forEach(TopicReader::close);
    }

    private List<Summary> ofAll(String run, SummaryKind kind) {
        return latest(run).stream()
                .filter(one -> one.getKind() == kind && one.getClass$().equals("all"))
                .toList();
    }
}
