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

    /** The time since one partition's last event that had a window. */
    long onPartitionMs(int partition) {
        return onPartitionMs[partition];
    }

    /**
     * The time since the run's last event on any partition. It is the least of the partitions' counts, because a
     * partition that lags may still hold events.
     */
    long ofEventsMs() {
        return Arrays.stream(ofEventsMs).min().orElseThrow();
    }

    /** The time since the run's last event or progress mark, counted in the same way. */
    long ofProducerMs() {
        return Arrays.stream(ofProducerMs).min().orElseThrow();
    }
}
