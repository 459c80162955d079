package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.processor.run.RunStores;
import org.vnstream.schemas.Cluster;

@Tag("long")
class ProcessorFaultsTest extends FaultTestBase {
    @Test
    void aProcessorKilledWithItsStateKeptLosesAndDoublesNothing() {
        killAndRestart(false);
    }

    @Test
    void aProcessorKilledWithItsStateDeletedLosesAndDoublesNothing() {
        killAndRestart(true);
    }

    @Test
    void aSecondProcessorJoinsAndTheFirstLeaves() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 6)) {
            Child first = startProcessor(pipeline.cluster(), "first");
            List<Http> second = new ArrayList<>();
            sendThrough(
                    pipeline.cluster(),
                    pipeline.published(),
                    () -> second.add(new Http(
                            startProcessor(pipeline.cluster(), "second").awaitLine("Processor: "))),
                    () -> {
                        Published.eventually(() -> assertThat(second.get(0).metric("vnstream_processor_events_total"))
                                .isPositive());
                        assertThat(first.stop()).as(first::output).isZero();
                    });
            assertNothingLostOrDoubled(pipeline.published());
        }
    }

    @Test
    void aProcessorWithAFullCacheThatIsFencedLosesAndDoublesNothing() throws IOException {
        Files.writeString(folder.resolve("small.properties"), "statestore.cache.max.bytes=30000\n");
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 6);
                Admin admin = pipeline.cluster().admin()) {
            Cluster cluster = pipeline.cluster();
            start(
                    "processor",
                    "--http-port 0 --data-dir state --kafka-config small.properties --bootstrap-server",
                    cluster);
            Runnable fence = () -> {
                List<String> ids = cluster.await(admin.listTransactions().all(), "list them").stream()
                        .map(TransactionListing::transactionalId)
                        .filter(id -> id.startsWith(cluster.processorGroup()))
                        .toList();
                assertThat(ids).isNotEmpty();
                cluster.await(admin.fenceProducers(ids).all(), "fence them");
            };
            sendThrough(cluster, pipeline.published(), fence, fence);
            assertNothingLostOrDoubled(pipeline.published());
        }
    }

    /** The mark is put into the changelog as a commit without the sums would leave it. */
    @ParameterizedTest
    @ValueSource(strings = {"pending-sums", "window-sums"})
    void sumsThatACommitHasPassedByEndTheRunWithAnAlert(String store) {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 1);
                Producer<byte[], byte[]> producer = pipeline.cluster().producer()) {
            Child first = startProcessor(pipeline.cluster(), "first");
            sendThrough(pipeline.cluster(), pipeline.published(), () -> {
                assertThat(first.stop()).as(first::output).isZero();
                String changelog = pipeline.cluster().processorGroup() + "-" + store + "-changelog";
                for (int task = 0; task < producer.partitionsFor(changelog).size(); task++) {
                    producer.send(new ProducerRecord<>(
                            changelog, task, RunStores.key(RUN, -1, 0).get(), new byte[] {1}));
                }
                producer.flush();
                startProcessor(pipeline.cluster(), "second");
            });

            Summary run = pipeline.published().awaitState(RUN, RunState.INCOMPLETE);
            assertThat(run.getWarnings()).anyMatch(warning -> warning.contains("a restart has lost them"));
            assertThat(pipeline.published().alerts(RUN)).anyMatch(alert -> "lost".equals(alert.getCheck()));
            List<Summary> windows = pipeline.published().windows(RUN);
            assertThat(windows.get(windows.size() - 2).getVerdict()).isEqualTo(Verdict.NOT_JUDGED);
        }
    }

    private void killAndRestart(boolean deleteState) {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 6)) {
            Child first = startProcessor(pipeline.cluster(), "state");
            sendThrough(pipeline.cluster(), pipeline.published(), () -> {
                first.kill();
                if (deleteState) {
                    assertThatCode(() -> Utils.delete(folder.resolve("state").toFile()))
                            .doesNotThrowAnyException();
                }
                startProcessor(pipeline.cluster(), "state");
            });
            assertNothingLostOrDoubled(pipeline.published());
            assertThat(pipeline.published().alerts(RUN)).noneMatch(alert -> alert.getKind() == AlertKind.NO_DATA);
        }
    }
}
