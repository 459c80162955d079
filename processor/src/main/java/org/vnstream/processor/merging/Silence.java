package org.vnstream.processor.merging;

import java.util.Arrays;

/**
 * How long a run has been silent. Time passes here only between two heartbeats of a partition that arrive fresh, that
 * is, while that partition is read to its end by both stages. A backlog, a rebalance or an outage therefore adds
 * nothing. It is kept in memory alone, so that a restart starts the count again.
 */
final class Silence {
    private final long[] onPartitionMs;
    private final long[] ofEventsMs;
    private final long[] ofProducerMs;

    Silence(int partitions) {
        onPartitionMs = new long[partitions];
        ofEventsMs = new long[partitions];
        ofProducerMs = new long[partitions];
    }

    void pass(int partition, long elapsedMs) {
        onPartitionMs[partition] += elapsedMs;
        ofEventsMs[partition] += elapsedMs;
        ofProducerMs[partition] += elapsedMs;
    }

    void heardOn(int partition) {
        onPartitionMs[partition] = 0;
    }

    void expectOnEveryPartition() {
        Arrays.fill(onPartitionMs, 0);
    }

    void heardEvents() {
        Arrays.fill(ofEventsMs, 0);
        heardProducer();
    }

    void heardProducer() {
        Arrays.fill(ofProducerMs, 0);
    }

    /** Since one partition's last event with a window. */
    long onPartitionMs(int partition) {
        return onPartitionMs[partition];
    }

    /** Since the run's last event anywhere, as the partition that can vouch for the least sees it. */
    long ofEventsMs() {
        return Arrays.stream(ofEventsMs).min().orElseThrow();
    }

    /** The same, since its last event or mark. */
    long ofProducerMs() {
        return Arrays.stream(ofProducerMs).min().orElseThrow();
    }
}
