package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.TestBroker;
import org.vnstream.processor.run.CommitHook;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.WriteBehind;

/**
 * What Kafka Streams does to sums that have not been written yet. The task here only counts records, and commits when a
 * record tells it to, so that each fault is sure to come between two commits.
 */
@Tag("long")
class BetweenCommitsTest {
    private static final String TOPIC = "counted";
    private static final int PARTITIONS = 2;
    private static final int RECORDS = 100;
    private static final Bytes KEY = RunStores.key("r", 0, 0);

    private final AtomicInteger handled = new AtomicInteger();
    private final AtomicInteger written = new AtomicInteger();

    /** By partition, the count that its task has come to. */
    private final int[] reached = new int[PARTITIONS];

    /** What each task found when it began: its count, or −1 for a loss. */
    private final Queue<Integer> restored = new ConcurrentLinkedQueue<>();

    private final List<KafkaStreams> started = new ArrayList<>();
    private volatile boolean hookFails;
    private TestBroker broker;

    @TempDir
    private Path folder;

    @BeforeEach
    void startBroker() {
        broker = TestBroker.start(folder.resolve("kafka"));
        try (Admin admin = broker.cluster().admin()) {
            broker.cluster()
                    .await(
                            admin.createTopics(List.of(new NewTopic(TOPIC, PARTITIONS, (short) 1)))
                                    .all(),
                            "make it");
        }
    }

    @AfterEach
    void stop() {
        stopAll();
        broker.close();
    }

    @Test
    void aRebalanceWritesTheSumsOnceBeforeATaskMoves() {
        start(1_000_000);
        sendAndAwait(RECORDS, false);
        assertThat(written).hasValue(0);

        start(1_000_000);

        Published.eventually(() -> assertThat(restored).containsExactly(0, 0, RECORDS));
        assertThat(written).hasValue(PARTITIONS);
        assertAllCounted(RECORDS);
    }

    @Test
    void aFencedTaskForgetsItsSumsAndCountsAgain() {
        start(1_000_000);
        sendAndAwait(RECORDS, true);
        Published.eventually(() -> assertThat(written.get()).isGreaterThanOrEqualTo(PARTITIONS));
        sendAndAwait(RECORDS, false);

        try (Admin admin = broker.cluster().admin()) {
            List<String> ids = broker.cluster().await(admin.listTransactions().all(), "list them").stream()
                    .map(TransactionListing::transactionalId)
                    .toList();
            broker.cluster().await(admin.fenceProducers(ids).all(), "fence it");
        }
        send(1, true);

        // The records since the last commit are handled twice.
        Published.eventually(() -> assertThat(handled.get()).isGreaterThanOrEqualTo(PARTITIONS * (3 * RECORDS + 1)));
        Published.eventually(() -> assertThat(reached).containsOnly(2 * RECORDS + 1));
        assertAllCounted(2 * RECORDS + 1);
    }

    @Test
    void aFullCacheOnlyHasTheSumsWrittenSooner() {
        start(1);
        sendAndAwait(RECORDS, false);

        Published.eventually(() -> assertThat(written).hasValue(PARTITIONS * RECORDS));
        assertAllCounted(RECORDS);
    }

    @Test
    void aCommitThatPassesTheSumsByIsNoticedOnRestoring() {
        hookFails = true;
        start(1_000_000);
        sendAndAwait(RECORDS, true);

        assertAllCounted(-1);
    }

    /** By a processor that has nothing but the changelogs. */
    private void assertAllCounted(int expected) {
        stopAll();
        restored.clear();
        start(1_000_000);
        Published.eventually(() -> assertThat(restored).containsExactly(expected, expected));
    }

    private void sendAndAwait(int records, boolean commit) {
        int before = handled.get();
        send(records, commit);
        Published.eventually(() -> assertThat(handled).hasValue(before + PARTITIONS * records));
    }

    private void send(int records, boolean commit) {
        try (Producer<byte[], byte[]> producer = broker.cluster().producer()) {
            for (int i = 1; i <= records; i++) {
                for (int partition = 0; partition < PARTITIONS; partition++) {
                    producer.send(
                            new ProducerRecord<>(TOPIC, partition, null, new byte[commit && i == records ? 1 : 0]));
                }
            }
        }
    }

    private void start(int cacheBytes) {
        CommitHook hook = new CommitHook("hook");
        Topology topology = new Topology()
                .addSource("in", new ByteArrayDeserializer(), new ByteArrayDeserializer(), TOPIC)
                .addProcessor("count", () -> new Counter(hook), "in")
                .addStateStore(hook.store(), "count")
                .addStateStore(RunStores.bytesOnDisk("sums"), "count");
        KafkaStreams streams = new KafkaStreams(
                topology,
                new StreamsConfig(broker.cluster()
                        .config(Map.of(
                                "application.id",
                                "counter",
                                "processing.guarantee",
                                "exactly_once_v2",
                                "commit.interval.ms",
                                600_000,
                                "producer.transaction.timeout.ms",
                                700_000,
                                "heartbeat.interval.ms",
                                200,
                                "statestore.cache.max.bytes",
                                cacheBytes,
                                "state.dir",
                                folder.resolve("state" + started.size()).toString()))));
        started.add(streams);
        streams.start();
    }

    private void stopAll() {
        started.forEach(streams -> streams.close(
                CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)));
    }

    private final class Counter implements Processor<byte[], byte[], Void, Void> {
        private final CommitHook hook;
        private ProcessorContext<Void, Void> task;
        private WriteBehind writer;
        private int count;

        Counter(CommitHook hook) {
            this.hook = hook;
        }

        @Override
        public void init(ProcessorContext<Void, Void> context) {
            task = context;
            writer = new WriteBehind(hook, context, "sums");
            byte[] stored = writer.store().get(KEY);
            count = stored == null ? 0 : ByteBuffer.wrap(stored).getInt();
            restored.add(writer.takeLoss("r") ? -1 : count);
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            reached[task.taskId().partition()] = ++count;
            writer.put(KEY, () -> {
                written.incrementAndGet();
                return ByteBuffer.allocate(Integer.BYTES).putInt(count).array();
            });
            if (!hookFails) {
                writer.settle();
            }
            if (record.value().length > 0) {
                task.commit();
            }
            handled.incrementAndGet();
        }

        @Override
        public void close() {
            writer.close();
        }
    }
}
