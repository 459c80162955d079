package org.vnstream.app.station;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.avro.Activity;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Change;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Watched;
import org.vnstream.monitor.RunPlan;
import org.vnstream.monitor.correction.Correction;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.producer.publish.RunDirectory;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.RunControl;

/** Acts on runs by writing to every partition of the events topic. */
public record KafkaRunControl(Cluster cluster) implements RunControl {
    /** How long a change may take to reach every partition. */
    private static final long DELIVERY_MS = 3000;

    @Override
    public Optional<String> whyUnable() {
        try {
            Set<AclOperation> allowed = describeEvents().authorizedOperations();
            return allowed == null || allowed.contains(AclOperation.WRITE)
                    ? Optional.empty()
                    : Optional.of("it has no right to write to the topic " + cluster.topic(Topics.EVENTS));
        } catch (VnstreamException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Change prepare(Change draft, Known known) {
        Summary run = known.run();
        if (run.getEvents().getSent() != null) {
            throw new VnstreamException("the run has ended, so its conditions cannot change");
        }
        RunSettings settings = settingsOf(known);
        Change change = Defaults.copyOf(draft);
        change.setRun(run.getRun());
        // Changes of one time apply in the order of their ids, so each id starts with the change's number in its run.
        change.setId(
                String.format(Locale.ROOT, "%08d", Conditions.changes(settings).size() + 1)
                        + UUID.randomUUID().toString().substring(8));
        change.setTime(timeOf(draft, known, settings));
        requireColumns(RunPlan.of(settings).with(change).settings(), run);
        // Checking a large table takes seconds, and the events have moved on meanwhile.
        change.setTime(timeOf(draft, known, settings));
        RunPlan.requirePauseAhead(change);
        return change;
    }

    @Override
    public void send(Change change) {
        Headers headers = new RecordHeaders();
        sendToAll(new EventKey(change.getRun(), EventKey.CHANGE), RecordCodec.encodeChange(change, headers), headers);
    }

    /** A change that is scheduled for after the correction has no bearing on it. */
    @Override
    public Correction correction(Alert alert, List<Summary> windows, Instant until, Known known) {
        RunSettings settings = settingsOf(known);
        Instant horizon = edgeFrom(earliestMs(known), settings).plusMillis(settings.getWindowMs());
        settings.setChanges(Conditions.changes(settings).stream()
                .filter(change -> !change.getTime().isAfter(horizon))
                .toList());
        return Correction.of(settings, alert, windows, until);
    }

    @Override
    public void close(Summary run, String reason) {
        if (run.getEvents().getSent() != null || run.getState() == RunState.RUNNING) {
            throw new VnstreamException(
                    run.getState() == RunState.RUNNING
                            ? "the run is still running: stop its producer"
                            : "the run has already ended");
        }
        RunEnd end = new RunEnd(run.getRun(), RunQuality.eventsOf(run), reason);
        sendToAll(new EventKey(run.getRun(), EventKey.END), RecordCodec.encode(end), new RecordHeaders());
    }

    private static Instant timeOf(Change draft, Known known, RunSettings settings) {
        long earliestMs = draft.getPausedUntil() != null ? aheadOfEventsMs(known.run(), true) : earliestMs(known);
        return edgeFrom(Math.max(draft.getTime().toEpochMilli(), earliestMs), settings);
    }

    private static long earliestMs(Known known) {
        return Math.max(known.notBefore().toEpochMilli(), aheadOfEventsMs(known.run(), false));
    }

    private static Instant edgeFrom(long timeMs, RunSettings settings) {
        return Instant.ofEpochMilli(timeMs + Math.floorMod(-timeMs, settings.getWindowMs()));
    }

    /**
     * A collision time that no event will have reached when the change arrives, at the pace that the run has had. A pause
     * that is announced when the events have stopped begins where they did.
     */
    private static long aheadOfEventsMs(Summary run, boolean isPause) {
        Activity activity = run.getActivity();
        if (run.getEnd() == null || activity == null || activity.getLastSent() == null) {
            throw new VnstreamException(
                    "the run has no events yet, so it is not known where its collision time stands");
        }
        boolean stopped = run.getState() != RunState.RUNNING
                || activity.getLastSent().plusMillis(DELIVERY_MS).isBefore(Instant.now());
        if (isPause && stopped) {
            return run.getEnd().toEpochMilli();
        }
        long sendingMs = Duration.between(activity.getFirstSent(), activity.getLastSent())
                .toMillis();
        long collidingMs = Duration.between(run.getStart(), run.getEnd()).toMillis()
                - 2 * run.getSettings().getWindowMs();
        // An idle run has no events that were sent and are not yet in its summary.
        long unreadMs = run.getState() == RunState.RUNNING
                ? Math.max(
                        0,
                        Duration.between(activity.getLastSent(), Instant.now()).toMillis())
                : 0;
        return run.getEnd().toEpochMilli()
                + Math.round(Math.max(1, (double) collidingMs / Math.max(1000, sendingMs))
                        * (double) (unreadMs + DELIVERY_MS));
    }

    /** Cells by a column that the events lack would have every event rejected. The summary shows which they have. */
    private static void requireColumns(RunSettings changed, Summary run) {
        RequiredColumns required = new RequiredColumns();
        Conditions.acceptances(changed)
                .values()
                .forEach(acceptance -> Detector.shared(acceptance.orElse(null)).require("", required));
        Set<String> seen = Stream.concat(
                        Objects.requireNonNullElse(run.getResults(), List.<Result>of()).stream()
                                .map(Result::getName),
                        Objects.requireNonNullElse(run.getWatched(), List.<Watched>of()).stream()
                                .map(one -> one.getStatus().getCheck()))
                .collect(Collectors.toSet());
        Map.of(Column.ETA, "etaPhi", Column.PT, "pt", Column.CHARGE, "charge", Column.VERTEX_Z, "vertex")
                .forEach((column, sign) -> {
                    if (required.has(column) && !seen.contains(sign)) {
                        throw new VnstreamException("the change needs the column "
                                + column.name().toLowerCase(Locale.ROOT) + ", which this run's events have not shown");
                    }
                });
    }

    /** The run's whole settings, with the changes that are still on their way. */
    private RunSettings settingsOf(Known known) {
        String run = known.run().getRun();
        RunSettings settings;
        try (RunDirectory directory = new RunDirectory(cluster, run)) {
            settings = directory
                    .entry()
                    .orElseThrow(() -> new VnstreamException("there is no run named \"" + run + "\" at " + cluster))
                    .getSettings();
        }
        for (Change change : known.made()) {
            settings = Conditions.has(settings, change.getId()) ? settings : Conditions.with(settings, change);
        }
        return settings;
    }

    private TopicDescription describeEvents() {
        Admin admin = cluster.admin();
        try {
            String topic = cluster.topic(Topics.EVENTS);
            DescribeTopicsOptions options = new DescribeTopicsOptions()
                    .includeAuthorizedOperations(true)
                    .timeoutMs(5000);
            return Objects.requireNonNull(cluster.await(
                            admin.describeTopics(List.of(topic), options).allTopicNames(), "look up the topic " + topic)
                    .get(topic));
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void sendToAll(EventKey key, byte[] value, Headers headers) {
        int partitions = describeEvents().partitions().size();
        try (Producer<byte[], byte[]> producer = cluster.producer()) {
            List<Future<RecordMetadata>> sent = IntStream.range(0, partitions)
                    .mapToObj(partition -> producer.send(
                            new ProducerRecord<>(cluster.topic(Topics.EVENTS), partition, key.bytes(), value, headers)))
                    .toList();
            for (Future<RecordMetadata> one : sent) {
                one.get();
            }
        } catch (ExecutionException | KafkaException e) {
            if (e.getCause() instanceof RecordTooLargeException) {
                throw new TooLarge(
                        "it takes " + value.length / 1000 + " kB, which is over the max.message.bytes of the topic "
                                + cluster.topic(Topics.EVENTS) + " or the client's max.request.size",
                        e);
            }
            throw new Undelivered("cannot write to Kafka at " + cluster + ": " + cluster.explain(e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Undelivered("interrupted while writing to Kafka", e);
        }
    }
}
