package org.vnstream.producer.publish;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.VnstreamException;

/**
 * Sends one run to the events topic. It repeats the progress mark every second, so the processor can tell a pause from
 * a producer that has died. Closing it without {@link #end} is such a death.
 */
public final class RunSender implements AutoCloseable {
    private final Cluster cluster;
    private final Producer<byte[], byte[]> producer;
    private final KafkaRecords records;

    private final AtomicLong acknowledged = new AtomicLong();
    private final AtomicReference<Exception> firstFailure = new AtomicReference<>();
    private final ScheduledExecutorService keepAlive = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "vnstream-keep-alive");
        thread.setDaemon(true);
        return thread;
    });
    private ProgressMarks marks = ProgressMarks.NONE;
    private long sent;
    private long sentBytes;
    private boolean ended;

    private RunSender(Cluster cluster, int partitions, String run, RunSettings settings) {
        this.cluster = cluster;
        this.producer = cluster.producer();
        this.records = new KafkaRecords(cluster, partitions, run, settings);
    }

    /**
     * Claims the name and sends the start.
     *
     * @param partitions of the events topic
     * @throws VnstreamException if a run has that name already
     */
    @SuppressWarnings("FutureReturnValueIgnored") // A mark that fails is reported through firstFailure.
    public static RunSender open(Cluster cluster, int partitions, String run, RunSettings settings) {
        RunSender sender = new RunSender(cluster, partitions, EventKey.requireRunName(run), settings);
        try (RunDirectory directory = new RunDirectory(cluster, run)) {
            directory.claim(sender.records.entry(), sender.producer);
        } catch (VnstreamException e) {
            sender.close();
            throw e;
        }
        sender.sendToAll(sender.records.start());
        // A new partition can refuse a producer's first batch and then take its second, after which the first is out
        // of order for good (KAFKA-15591). So the start travels alone.
        sender.producer.flush();
        sender.sendMark();
        sender.keepAlive.scheduleWithFixedDelay(sender::sendMark, 1, 1, TimeUnit.SECONDS);
        return sender;
    }

    /**
     * Sends an event of this run, without waiting for Kafka to take it.
     *
     * @throws VnstreamException if it is too large, or an earlier record could not be delivered
     */
    public synchronized void send(Event event) {
        if (firstFailure.get() != null) {
            throw new VnstreamException("Kafka did not take an event: " + cluster.explain(firstFailure.get()));
        }
        ProducerRecord<byte[], byte[]> record = records.event(event);
        deliver(record, true);
        sent++;
        sentBytes += record.value().length;
        long markMs = marks.markMs();
        marks = records.marksAfter(marks, event, Duration.ZERO);
        if (marks.markMs() > markMs) {
            sendMark();
        }
    }

    /** False for an event that the processor will reject for its time, and that must not hold up a paced run. */
    public boolean hasSaneTime(Event event) {
        return records.hasSaneTime(event);
    }

    /**
     * Ends the run, and waits until Kafka has all of it.
     *
     * @param failure why the run stops short of its source, if it does
     * @throws VnstreamException if anything could not be delivered, with the count of events that were
     */
    public synchronized void end(@Nullable String failure) {
        ended = true;
        if (!isCutOff()) {
            producer.flush();
        }
        if (!isCutOff()) {
            Exception refusal = firstFailure.get();
            sendToAll(records.end(acknowledged.get(), refusal == null ? failure : cluster.explain(refusal)));
            producer.flush();
        }
        if (firstFailure.get() != null) {
            producer.close(Duration.ZERO);
            throw new VnstreamException("cannot deliver to Kafka at %s: %s. Of %d events sent, %d were acknowledged."
                    .formatted(
                            cluster,
                            cluster.explain(firstFailure.get()).replaceFirst("\\.$", ""),
                            sent,
                            acknowledged.get()));
        }
    }

    public synchronized long sent() {
        return sent;
    }

    public synchronized long sentBytes() {
        return sentBytes;
    }

    @Override
    public void close() {
        keepAlive.shutdown();
        producer.close(Duration.ZERO);
    }

    /** Whether Kafka is out of reach, so that waiting for more would only take another timeout. */
    private boolean isCutOff() {
        return firstFailure.get() instanceof RetriableException;
    }

    private synchronized void sendMark() {
        if (!ended && firstFailure.get() == null) {
            sendToAll(records.mark(marks.markMs(), 0, null));
        }
    }

    private void sendToAll(List<ProducerRecord<byte[], byte[]>> copies) {
        for (ProducerRecord<byte[], byte[]> copy : copies) {
            if (!isCutOff()) {
                deliver(copy, false);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void deliver(ProducerRecord<byte[], byte[]> record, boolean isEvent) {
        try {
            producer.send(record, (written, failure) -> {
                if (failure != null) {
                    firstFailure.compareAndSet(null, failure);
                } else if (isEvent) {
                    acknowledged.incrementAndGet();
                }
            });
        } catch (KafkaException | IllegalStateException e) {
            firstFailure.compareAndSet(null, e);
        }
    }
}
