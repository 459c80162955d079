package org.vnstream.producer.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.RunState;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.Packing;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;
import org.vnstream.schemas.VnstreamException;

/**
 * Makes the Kafka records of one run.
 *
 * @param partitions of the events topic
 */
public record KafkaRecords(Cluster cluster, int partitions, String run, RunSettings settings) {
    /** Room in a record for its key and Kafka's own fields. */
    private static final int OVERHEAD_BYTES = 2048;

    /** The entry that takes the run's name. */
    public ProducerRecord<byte[], byte[]> entry() {
        Headers headers = new RecordHeaders();
        byte[] value = RecordCodec.encodeResult(new RunEntry(run, RunState.RUNNING, settings, Instant.now()), headers);
        return new ProducerRecord<>(cluster.topic(Topics.RUNS), null, run.getBytes(UTF_8), value, headers);
    }

    /** The start, which promises regular marks. */
    public List<ProducerRecord<byte[], byte[]>> start() {
        return toAll(EventKey.START, RecordCodec.encode(new RunStart(run, settings, true)), new RecordHeaders());
    }

    /** The record of an event, or a {@link VnstreamException} if it is too large. */
    public ProducerRecord<byte[], byte[]> event(Event event) {
        if (event.getPhi().size() > Limits.MAX_PARTICLES) {
            throw new VnstreamException("event %d has %d particles, and the limit is %d"
                    .formatted(event.getNumber(), event.getPhi().size(), Limits.MAX_PARTICLES));
        }
        byte[] value = RecordCodec.encode(settings.getPacked() ? Packing.pack(event) : event);
        if (value.length > Limits.MAX_RECORD_BYTES - OVERHEAD_BYTES) {
            throw new VnstreamException("event %d takes %d bytes, and the limit is %d. --packed makes it smaller"
                    .formatted(event.getNumber(), value.length, Limits.MAX_RECORD_BYTES - OVERHEAD_BYTES));
        }
        return new ProducerRecord<>(
                cluster.topic(Topics.EVENTS),
                EventKey.of(run, event.getNumber()).bytes(),
                value);
    }

    /** A progress mark. What it says of broken files goes in a header, so that every release can read its value. */
    public List<ProducerRecord<byte[], byte[]>> mark(long timeMs, long brokenFiles, @Nullable String fileFault) {
        Headers headers = new RecordHeaders();
        ProgressMark mark = new ProgressMark(run, Instant.ofEpochMilli(timeMs), brokenFiles, fileFault);
        return toAll(EventKey.PROGRESS, RecordCodec.encodeResult(mark, headers), headers);
    }

    public List<ProducerRecord<byte[], byte[]>> end(long sent, @Nullable String failure) {
        return toAll(EventKey.END, RecordCodec.encode(new RunEnd(run, sent, failure)), new RecordHeaders());
    }

    /** False for an event that the processor will reject for its time, and that must move no clock here either. */
    public boolean hasSaneTime(Event event) {
        return CollisionTimes.whyWild(event.getTime().toEpochMilli(), System.currentTimeMillis(), settings)
                .isEmpty();
    }

    /** The marks once an event has been sent, which stay {@code lag} behind its time. A wild time leaves them as they are. */
    public ProgressMarks marksAfter(ProgressMarks marks, Event event, Duration lag) {
        return hasSaneTime(event)
                ? marks.after(event.getTime().toEpochMilli() - lag.toMillis(), settings.getWindowMs())
                : marks;
    }

    private List<ProducerRecord<byte[], byte[]>> toAll(String item, byte[] value, Headers headers) {
        byte[] key = new EventKey(run, item).bytes();
        return IntStream.range(0, partitions)
                .mapToObj(
                        partition -> new ProducerRecord<>(cluster.topic(Topics.EVENTS), partition, key, value, headers))
                .toList();
    }
}
