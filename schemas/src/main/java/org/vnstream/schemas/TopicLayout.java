package org.vnstream.schemas;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How topics that do not exist yet are made.
 *
 * @param partitions of the topics with a record for each event
 * @param replication copies of each partition; null is as many as there are brokers, up to 3
 * @param retention how long records are kept
 * @param retentionBytes the most that a partition keeps, of any topic but the runs; null is no limit
 */
public record TopicLayout(
        int partitions,
        @Nullable Short replication,
        Duration retention,
        @Nullable Long retentionBytes) {
    public static final TopicLayout DEFAULT = new TopicLayout(6, null, Duration.ofDays(7), null);

    public TopicLayout {
        if (partitions < 1 || partitions > 1024) {
            throw new VnstreamException("the number of partitions must be from 1 to 1024, not " + partitions);
        }
        if (replication != null && replication < 1) {
            throw new VnstreamException("the replication must be at least 1, not " + replication);
        }
        if (retention.compareTo(Duration.ofMinutes(1)) < 0) {
            throw new VnstreamException("the retention must be at least a minute");
        }
        if (retentionBytes != null && retentionBytes < 1) {
            throw new VnstreamException("the retention in bytes must be positive, not " + retentionBytes);
        }
    }

    public TopicLayout withPartitions(int count) {
        return new TopicLayout(count, replication, retention, retentionBytes);
    }
}
